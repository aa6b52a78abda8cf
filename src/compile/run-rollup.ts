import path from 'node:path';
import type { OutputChunk, OutputOptions, Plugin, RollupError, RollupOutput } from 'rollup';
import { LOG, WARNING } from '../diagnostics/diagnostic.ts';
import type { Compilation } from './compilation.ts';
import { HELPER_PACKAGE } from './plugins/lower-syntax.ts';
import { describeError, describeLog, IGNORED_LOGS } from './rollup-logs.ts';

export interface BundleRequest {
  input: string | Record<string, string>;
  output: OutputOptions;
  plugins?: Plugin[];
  /** Looks at the chunks, and may ask for them to be rendered again with more options. */
  correction?: (chunks: OutputChunk[]) => OutputOptions | undefined;
}

/** The one place that calls Rollup. If there is no output, the report says why. */
export async function runRollup(
  compilation: Compilation,
  { input, plugins = [], output, correction }: BundleRequest,
): Promise<RollupOutput['output'] | undefined> {
  const { options, report } = compilation;
  const { rollup } = await import('rollup');
  try {
    const bundle = await rollup({
      input,
      // An application's entries export nothing, and lazy chunks may import what those entries hold.
      preserveEntrySignatures: typeof input === 'string' ? 'exports-only' : 'allow-extension',
      plugins,
      external: (specifier, importer, isResolved) =>
        !isResolved &&
        importer !== undefined &&
        !specifier.startsWith(HELPER_PACKAGE) &&
        compilation.isLeftAlone(specifier, importer),
      // A cache would hold a second copy of every syntax tree, and nothing reads it.
      cache: false,
      onLog(level, log) {
        if (!IGNORED_LOGS.has(log.code ?? ''))
          report.add(describeLog(log, level === 'warn' ? WARNING : LOG, compilation));
      },
    });
    try {
      if (report.failed) return undefined;
      const first = (await bundle.generate(output)).output;
      const changes = correction?.(first.filter((file) => file.type === 'chunk'));
      return changes ? (await bundle.generate({ ...output, ...changes })).output : first;
    } finally {
      // What a plugin has said that it read is an input of the run.
      for (const file of compilation.setup.cache ? bundle.watchFiles : [])
        compilation.files.noteBytes(path.resolve(file));
      await bundle.close();
    }
  } catch (error) {
    const { code, id = '' } = (error ?? {}) as RollupError;
    const alreadyReported = code === 'MISSING_EXPORT' && compilation.broken.has(id);
    if (!alreadyReported && !options.signal?.aborted) report.add(...describeError(error, compilation));
    return undefined;
  }
}
