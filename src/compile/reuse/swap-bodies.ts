import path from 'node:path';
import type { Plugin } from 'rollup';
import { portablePath } from '../../files/paths.ts';
import { DESIGN_SYSTEM } from '../../lwc/lightning.ts';
import { implicitStylesOf, withoutImplicitStyle } from '../../lwc/shortcuts/implicit-styles.ts';
import type { TransformJob } from '../../lwc/transform/job.ts';
import { hasStyleAttribute } from '../../lwc/written-imports.ts';
import type { MappedCode } from '../../syntax/source-map.ts';
import { finishChunk } from '../link/finish-chunks.ts';
import type { Run } from '../link/run.ts';
import { hideAndLower, type HiddenBodies, type HiddenModule } from '../link/hidden-bodies.ts';
import { minifierFor } from '../link/minify.ts';
import type { Body } from '../link/reveal.ts';
import { sourceNameOf } from '../link/output-format.ts';
import { SCOPED_QUERY } from '../../lwc/source-kind.ts';
import { hasOnlyModuleHooks, reachOf } from '../link/hooks.ts';

/** Rollup's part of a run, apart from the bodies that it never saw. An edit that changes only a body leaves it valid. */
export interface Skeleton {
  chunks: [fileName: string, chunk: MappedCode][];
  modules: SkeletonModule[];
  parts: [marker: string, part: Body][];
}

interface SkeletonModule extends Omit<TransformJob, 'source' | 'filename'>, Omit<HiddenModule, 'job'> {
  hasStyleAttribute: boolean;
}

/** Nothing, if a plugin might have looked at a body or a chunk. */
export function skeletonOf(
  bodies: HiddenBodies,
  outside: Plugin[],
  { baseDir, files }: Pick<Run['sources'], 'baseDir' | 'files'>,
): Skeleton | undefined {
  const transforms = reachOf(outside.map(({ name, transform }) => ({ name, transform })));
  const isSeen = ({ job }: HiddenModule): boolean =>
    transforms.loadsOrTransforms(job.scoped ? job.file + SCOPED_QUERY : job.file);
  if (bodies.skeletons.size === 0) return undefined;
  if (!outside.every(hasOnlyModuleHooks) || [...bodies.modules.values()].some(isSeen)) return undefined;
  const modules = [...bodies.modules.values()].map(
    ({ job: { source, filename: _, file, ...job }, ...hidden }) => ({
      ...job,
      ...hidden,
      // A plugin's `load` may have supplied other text than the file's, and then an edit to the file tells nothing.
      file: source === files.peekText(file) ? portablePath(baseDir, file) : '',
      hasStyleAttribute: hasStyleAttribute(source),
    }),
  );
  return { chunks: [...bodies.skeletons], modules, parts: [...bodies.parts] };
}

/**
 * Puts edited templates and stylesheets into a skeleton, and gives the new code and maps of the chunks that hold them.
 * Nothing, if an edit changes what Rollup would see or has anything to report.
 */
export async function swapBodies(
  skeleton: Skeleton,
  edited: string[],
  { options, modules: step }: Pick<Run, 'options' | 'modules'>,
): Promise<Map<string, MappedCode> | undefined> {
  const changed = skeleton.modules.filter(({ file }) => edited.includes(file));
  if (new Set(changed.map(({ file }) => file)).size < edited.length) return undefined;
  const contents = new Map<string, string>();
  for (const module of changed) {
    const file = path.resolve(step.sources.baseDir, module.file);
    const source = step.sources.files.peekText(file);
    const body =
      source === undefined ? undefined : await compileAgain(module, { file, source }, step, options.target);
    if (source === undefined || body === undefined) return undefined;
    module.body = body;
    if (module.origin) module.origin.content = source;
    contents.set(sourceNameOf(file, step.sources), source);
  }

  const bodies = new Map(skeleton.parts);
  for (const module of skeleton.modules) bodies.set(module.marker, module);
  // A module that has been shaken out may still have left a trace in a map.
  const affected = skeleton.chunks.filter(
    ([, { code, map }]) =>
      changed.some(({ marker }) => code.includes(`${marker}(`)) ||
      map?.sources.some((name) => contents.has(name)),
  );
  const minify = minifierFor(options);
  const finish = async ([fileName, chunk]: Skeleton['chunks'][number]): Promise<[string, MappedCode]> => {
    const { map } = chunk;
    if (map)
      map.sourcesContent &&= map.sourcesContent.map(
        (old, index) => contents.get(map.sources[index] ?? '') ?? old,
      );
    return [fileName, await finishChunk(chunk, bodies, minify)];
  };
  return new Map(await Promise.all(affected.map(finish)));
}

async function compileAgain(
  module: SkeletonModule,
  { file, source }: Pick<TransformJob, 'file' | 'source'>,
  { sources: { files, missingPackages }, transformer, markup }: Run['modules'],
  target: Run['options']['target'],
): Promise<string | undefined> {
  if (hasStyleAttribute(source) !== module.hasStyleAttribute) return undefined;
  // The edit may be the first use of the design system, or remove the last.
  if (module.kind === 'template' && missingPackages.includes(DESIGN_SYSTEM)) return undefined;
  if (!markup.isPlain({ kind: module.kind, file, source })) return undefined;
  const { code, diagnostics } = await transformer.transformAlone({
    ...module,
    file,
    filename: files.nameOf(file),
    source,
  });
  if (code === undefined || diagnostics.length > 0) return undefined;
  const absent = implicitStylesOf(code).filter(({ statement }) => !module.stub.includes(statement.trim()));
  const hidden = hideAndLower(
    absent.reduce(withoutImplicitStyle, code),
    { ...module, source },
    module.marker,
    target,
  );
  return hidden?.stub === module.stub ? hidden.body : undefined;
}
