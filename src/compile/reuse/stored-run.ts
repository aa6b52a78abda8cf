import path from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import type { Observation } from '../../files/file-tree.ts';
import { portablePath } from '../../files/paths.ts';
import type { Run } from '../link/run.ts';
import type { NodeExchange } from '../modules/node-resolver.ts';
import type { Provided } from '../modules/provided-data.ts';

/**
 * A finished run, with everything that it learned from outside: the disk, Node's resolution and the services.
 * If all of them still give the same answers, a new run would give the same result. Paths start from `baseDir`.
 */
export interface StoredRun<Result> {
  result: Result;
  diagnostics: Diagnostic[];
  files: Observation[];
  node: NodeExchange[];
  provided: [specifier: string, importer: string | null, answer: string][];
  /** The working folder, if the run has said something that depends on it. */
  cwd: string | undefined;
}

const ROLLUP_CODES = new Set([2401, 2402]);
// No id or key starts like this, so the paths among them can be told apart.
const PATH_MARK = '\u0001';

export function storeRun<Result>(
  result: Result,
  { modules: { sources, provided }, report }: Pick<Run, 'modules' | 'report'>,
  unseen: ReadonlySet<string>,
): StoredRun<Result> {
  const { files, baseDir, nodeResolver } = sources;
  const pack = (id: string): string => (path.isAbsolute(id) ? PATH_MARK + portablePath(baseDir, id) : id);
  const diagnostics = report.list();
  return {
    result,
    diagnostics: diagnostics.map((diagnostic) => withFilename(diagnostic, pack)),
    files: files.observations(baseDir, unseen),
    node: Array.from(nodeResolver.asked.values(), (exchange) => withIds(exchange, pack)),
    provided: [...provided.askedBy(sources).values()].map(({ specifier, importer, answer }) => [
      specifier,
      importer === undefined ? null : pack(importer),
      gistOf(answer),
    ]),
    // Rollup names files from the working folder in its messages.
    cwd: diagnostics.some(({ code }) => ROLLUP_CODES.has(code)) ? pack(process.cwd()) : undefined,
  };
}

/**
 * The templates and stylesheets whose text has changed, with their new digests. Nothing, if anything else on the
 * disk has changed, or if a diagnostic points into one of them.
 */
export function editedMarkup(
  run: StoredRun<unknown>,
  sources: Run['sources'],
  unseen: ReadonlySet<string>,
): Map<string, string> | undefined {
  const { files, baseDir } = sources;
  const edited = new Map<string, string>();
  const texts: string[] = [];
  for (const [question, entry, digest] of run.files) {
    const file = path.resolve(baseDir, entry);
    if (question === 'text') texts.push(file);
    const now = files.digestNow(question, file, baseDir, unseen);
    if (now === digest) continue;
    if (question !== 'text' || !/\.(?:html|css)$/.test(entry)) return undefined;
    const name = PATH_MARK + portablePath(baseDir, files.variantOf(file));
    if (run.diagnostics.some(({ filename }) => filename === name)) return undefined;
    edited.set(entry, now);
  }
  for (const file of texts) sources.useAsSource(file);
  return edited;
}

/** Asks Node's resolution and the services again. If their answers are the same, it reports the run's diagnostics. */
export async function replayRun(
  run: StoredRun<unknown>,
  { modules: { sources, provided }, report }: Pick<Run, 'modules' | 'report'>,
): Promise<boolean> {
  const { nodeResolver, baseDir } = sources;
  const unpack = (id: string): string => (id.startsWith(PATH_MARK) ? path.resolve(baseDir, id.slice(1)) : id);
  if (run.cwd !== undefined && unpack(run.cwd) !== process.cwd()) return false;
  try {
    const stillResolves = async (exchange: NodeExchange): Promise<boolean> => {
      const { question, answer } = withIds(exchange, unpack);
      return JSON.stringify(await nodeResolver.resolve(question)) === JSON.stringify(answer);
    };
    if ((await Promise.all(run.node.map(stillResolves))).includes(false)) return false;
    // In the order of the run, and no further than the first change: a service is asked only what a new run would ask.
    for (const [specifier, importer, answer] of run.provided) {
      if (
        gistOf(await provided.find(specifier, importer === null ? undefined : unpack(importer), sources)) !==
        answer
      )
        return false;
    }
  } catch {
    // A new run meets the same fault, and reports it at its place.
    return false;
  } finally {
    nodeResolver.forgetFiles();
  }
  report.add(...run.diagnostics.map((diagnostic) => withFilename(diagnostic, unpack)));
  return true;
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
