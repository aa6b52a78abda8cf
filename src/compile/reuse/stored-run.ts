import path from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { packObservations, unpackObservations } from '../../files/observations.ts';
import { fromPortablePath, portablePath } from '../../files/paths.ts';
import { remember } from '../../memo/remember.ts';
import type { PostcssExchange } from '../../styles/preprocessor.ts';
import type { Run } from '../link/run.ts';
import type { NodeExchange } from '../modules/node-resolver.ts';
import type { Provided } from '../modules/provided-data.ts';
import type { Obstacle } from './obstacles.ts';
import type { CallRecorder, StoredCall } from './plugins/record-calls.ts';

/**
 * A finished run, with everything that it learned from outside: the disk, Node's resolution, the services and
 * the plugins. If all of them still give the same answers, a new run would give the same result. Paths start from `baseDir`.
 */
export interface StoredRun<Result> {
  /** Pairs it with its skeleton, which is another entry. */
  id: string;
  result: Result;
  diagnostics: Diagnostic[];
  /** The observations, packed. */
  files: string;
  node: NodeExchange[];
  provided: [specifier: string, importer: string | null, answer: string][];
  postcss: PostcssExchange[];
  calls: StoredCall[];
  /** The templates and stylesheets that a checked plugin has had a part in. */
  alteredMarkup: string[];
  /** The working folder, if the run has said something that depends on it. */
  cwd: string | undefined;
}

const ROLLUP_CODES = new Set([2401, 2402]);
// No id or key starts like this, so the paths among them can be told apart.
const PATH_MARK = '\u0001';

export function storeRun<Result>(
  result: Result,
  { calls, alteredMarkup }: Pick<CallRecorder, 'calls' | 'alteredMarkup'>,
  { modules: { sources, provided, styles }, report }: Pick<Run, 'modules' | 'report'>,
  unseen: ReadonlySet<string>,
): Omit<StoredRun<Result>, 'id'> {
  const { files, baseDir, nodeResolver } = sources;
  const pack = (id: string): string => (path.isAbsolute(id) ? PATH_MARK + portablePath(baseDir, id) : id);
  const diagnostics = report.list();
  const standIn = importerStandIns(sources);
  return {
    result,
    postcss: Array.from(styles.exchanges.values(), (each) => ({ ...each, file: pack(each.file) })),
    calls,
    alteredMarkup: [...alteredMarkup],
    diagnostics: diagnostics.map((diagnostic) => withFilename(diagnostic, pack)),
    files: packObservations(files.observations.list(baseDir, unseen)),
    node: Array.from(nodeResolver.asked.values(), (exchange) => withIds(exchange, pack)),
    provided: [...provided.askedBy(sources).values()].map(({ specifier, importer, answer }) => [
      specifier,
      importer === undefined ? null : pack(standIn(importer)),
      gistOf(answer),
    ]),
    // Rollup names files from the working folder in its messages.
    cwd: diagnostics.some(({ code }) => ROLLUP_CODES.has(code)) ? pack(process.cwd()) : undefined,
  };
}

/**
 * The services answer alike for all the files of one package. So its first importer stands in for the others, and a
 * later build need not find the package of each.
 */
function importerStandIns({ resolver: { ownership } }: Run['sources']): (importer: string) => string {
  const firsts = new Map<string, string>();
  return (importer) => {
    const root = ownership.packageRootOf(path.dirname(importer));
    if (root === undefined || ownership.ownerOf(importer)?.root !== root) return importer;
    if (!firsts.has(root)) firsts.set(root, importer);
    return firsts.get(root) ?? importer;
  };
}

/**
 * The templates and stylesheets whose text has changed, with their new digests. It is an obstacle if anything else
 * on the disk has changed, if a plugin alters one of them, or if a diagnostic points into one.
 */
export function editedMarkup(
  run: StoredRun<unknown>,
  sources: Run['sources'],
  unseen: ReadonlySet<string>,
): Map<string, string> | Obstacle {
  const { files, baseDir } = sources;
  const edited = new Map<string, string>();
  const texts: string[] = [];
  for (const [question, entry, digest] of unpackObservations(run.files)) {
    const file = fromPortablePath(baseDir, entry);
    if (question === 'text') texts.push(file);
    const now = files.observations.digestNow(question, file, baseDir, unseen);
    if (now === digest) continue;
    if (question !== 'text' || !/\.(?:html|css)$/.test(entry))
      return { kind: question === 'list' ? 'folder' : 'file', file };
    const name = PATH_MARK + portablePath(baseDir, files.variantOf(file));
    if (run.alteredMarkup.includes(file) || run.diagnostics.some(({ filename }) => filename === name))
      return { kind: 'edit', file };
    edited.set(entry, now);
  }
  for (const file of texts) sources.useAsSource(file);
  return edited;
}

/** Asks Node's resolution again. Nothing, if its answers are the same. */
export async function changedResolution(
  run: StoredRun<unknown>,
  { nodeResolver, baseDir }: Run['sources'],
): Promise<Obstacle | undefined> {
  const unpack = unpacker(baseDir);
  if (run.cwd !== undefined && unpack(run.cwd) !== process.cwd()) return { kind: 'working folder' };
  // A fault counts as another answer. A new run meets it too, and reports it at its place.
  const stillResolves = async (exchange: NodeExchange): Promise<boolean> => {
    const { question, answer } = withIds(exchange, unpack);
    const now = await nodeResolver.resolve(question).catch(() => null);
    return JSON.stringify(now) === JSON.stringify(answer);
  };
  const moved = run.node[(await Promise.all(run.node.map(stillResolves))).indexOf(false)];
  nodeResolver.forgetFiles();
  return moved && { kind: 'resolution', specifier: unpack(moved.question.specifier) };
}

/** The same for PostCSS. */
export async function changedStyles(
  run: StoredRun<unknown>,
  { sources, styles }: Run['modules'],
): Promise<Obstacle | undefined> {
  for (const exchange of run.postcss) {
    const file = unpacker(sources.baseDir)(exchange.file);
    if (!(await styles.givesSame({ ...exchange, file }))) return { kind: 'postcss', file };
  }
  return undefined;
}

/** The same for the services. What they are asked may show in the output, so this must be the last check. */
export async function changedProvision(
  run: StoredRun<unknown>,
  { sources, provided }: Run['modules'],
): Promise<Obstacle | undefined> {
  const unpack = remember(unpacker(sources.baseDir));
  // In the order of the run, and no further than the first change: a service is asked only what a new run would ask.
  for (const [specifier, importer, answer] of run.provided) {
    const asked = provided.find(specifier, importer === null ? undefined : unpack(importer), sources);
    if ((await asked.then(gistOf, () => undefined)) !== answer) return { kind: 'provided', specifier };
  }
  return undefined;
}

export function diagnosticsOfRun(run: StoredRun<unknown>, baseDir: string): Diagnostic[] {
  return run.diagnostics.map((diagnostic) => withFilename(diagnostic, unpacker(baseDir)));
}

function unpacker(baseDir: string): (id: string) => string {
  return (id) => (id.startsWith(PATH_MARK) ? fromPortablePath(baseDir, id.slice(1)) : id);
}

/** What a bundle depends on. The values themselves go in later. */
function gistOf(provided: Provided | undefined): string {
  return provided ? `${provided.key}${Number(provided.isPrimitive)}` : '';
}

function withFilename(diagnostic: Diagnostic, convert: (id: string) => string): Diagnostic {
  return diagnostic.filename === undefined
    ? diagnostic
    : { ...diagnostic, filename: convert(diagnostic.filename) };
}

function withIds({ question, answer }: NodeExchange, convert: (id: string) => string): NodeExchange {
  return {
    question: {
      ...question,
      specifier: convert(question.specifier),
      importer: question.importer && convert(question.importer),
    },
    answer: answer && { ...answer, id: convert(answer.id) },
  };
}
