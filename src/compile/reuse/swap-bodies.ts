import path from 'node:path';
import type { Plugin } from 'rollup';
import { portablePath } from '../../files/paths.ts';
import { hideBody } from '../../lwc/shortcuts/hidden-body.ts';
import { implicitStylesOf, withoutImplicitStyle } from '../../lwc/shortcuts/implicit-styles.ts';
import type { TransformJob } from '../../lwc/transform/job.ts';
import { hasStyleAttribute } from '../../lwc/written-imports.ts';
import type { Run } from '../link/run.ts';
import { type HiddenBodies, type HiddenModule, withBodies } from '../link/hidden-bodies.ts';
import { minifyCode } from '../link/minify.ts';
import { SCOPED_QUERY } from '../../lwc/source-kind.ts';
import { reachOf } from '../link/hooks.ts';

/** Rollup's part of a run, apart from the bodies that it never saw. An edit that changes only a body leaves it valid. */
export interface Skeleton {
  chunks: [fileName: string, code: string][];
  modules: SkeletonModule[];
}

interface SkeletonModule extends Omit<TransformJob, 'source' | 'filename'> {
  marker: string;
  stub: string;
  body: string;
  hasStyleAttribute: boolean;
}

const BLIND_MEMBERS = new Set(['name', 'cacheKey', 'version', 'resolveId', 'load', 'transform']);

/** Nothing, if a plugin might have looked at a body or a chunk. */
export function skeletonOf(
  bodies: HiddenBodies,
  outside: Plugin[],
  { baseDir, files }: Pick<Run['sources'], 'baseDir' | 'files'>,
): Skeleton | undefined {
  const transforms = reachOf(outside.map(({ name, transform }) => ({ name, transform })));
  const isSeen = ({ job }: HiddenModule): boolean =>
    transforms.loadsOrTransforms(job.scoped ? job.file + SCOPED_QUERY : job.file);
  if (!outside.every(isBlind) || [...bodies.modules.values()].some(isSeen)) return undefined;
  const modules = [...bodies.modules.values()].map(
    ({ job: { source, filename: _, file, ...job }, ...hidden }) => ({
      ...job,
      ...hidden,
      // A plugin's `load` may have supplied other text than the file's, and then an edit to the file tells nothing.
      file: source === files.peekText(file) ? portablePath(baseDir, file) : '',
      hasStyleAttribute: hasStyleAttribute(source),
    }),
  );
  return { chunks: [...bodies.skeletons], modules };
}

function isBlind(plugin: Plugin): boolean {
  for (
    let owner: unknown = plugin;
    owner && owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    if (Object.getOwnPropertyNames(owner).some((name) => !BLIND_MEMBERS.has(name))) return false;
  }
  return true;
}

/**
 * Puts edited templates and stylesheets into a skeleton, and gives the new code of the chunks that hold them.
 * Nothing, if an edit changes what Rollup would see or has anything to report.
 */
export async function swapBodies(
  skeleton: Skeleton,
  edited: string[],
  { options, modules: step }: Pick<Run, 'options' | 'modules'>,
): Promise<Map<string, string> | undefined> {
  const changed = skeleton.modules.filter(({ file }) => edited.includes(file));
  if (new Set(changed.map(({ file }) => file)).size < edited.length) return undefined;
  for (const module of changed) {
    const body = await compileAgain(module, step);
    if (body === undefined) return undefined;
    module.body = body;
  }

  const modules = new Map(skeleton.modules.map((module) => [module.marker, module]));
  const affected = skeleton.chunks.filter(([, code]) =>
    changed.some(({ marker }) => code.includes(`${marker}(`)),
  );
  const render = async ([fileName, bare]: [string, string]): Promise<[string, string]> => {
    const whole = withBodies(bare, modules);
    const code = options.minifier ? (await minifyCode(whole, options)).code : whole;
    // Rollup ends each chunk with a line break.
    return [fileName, code.endsWith('\n') ? code : `${code}\n`];
  };
  return new Map(await Promise.all(affected.map(render)));
}

async function compileAgain(
  module: SkeletonModule,
  { sources: { baseDir, files }, transformer }: Run['modules'],
): Promise<string | undefined> {
  const file = path.resolve(baseDir, module.file);
  const source = files.peekText(file);
  if (source === undefined || hasStyleAttribute(source) !== module.hasStyleAttribute) return undefined;
  const { code, diagnostics } = await transformer.transformAlone({
    ...module,
    file,
    filename: files.nameOf(file),
    source,
  });
  if (code === undefined || diagnostics.length > 0) return undefined;
  const absent = implicitStylesOf(code).filter(({ statement }) => !module.stub.includes(statement.trim()));
  const hidden = hideBody(absent.reduce(withoutImplicitStyle, code), { ...module, source }, module.marker);
  return hidden?.stub === module.stub ? hidden.body : undefined;
}
