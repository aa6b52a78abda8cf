import path from 'node:path';
import type { OutputOptions, Plugin, RollupError, RollupOutput } from 'rollup';
import { LOG, WARNING } from '../diagnostics/diagnostic.ts';
import { readListener } from '../files/reads.ts';
import type { Compilation } from './compilation.ts';
import { HELPER_PACKAGE } from './plugins/oxc-runtime.ts';
import { describeError, describeLog, IGNORED_LOGS } from './rollup-logs.ts';

export type Generate = (options: OutputOptions) => Promise<RollupOutput['output']>;

export interface BundleRequest<Result> {
  input: string | Record<string, string>;
  /** What entries must go on exporting. An application's export nothing, so lazy chunks may import from them. */
  entryExports?: 'exports-only' | 'allow-extension';
  plugins?: Plugin[];
  /** Renders the bundle, as often as it needs to. */
  render: (generate: Generate) => Promise<Result>;
}

/** The one place that calls Rollup. If there is no output, the report says why. */
export async function runRollup<Result>(
  compilation: Compilation,
  { input, entryExports = 'exports-only', plugins = [], render }: BundleRequest<Result>,
): Promise<Result | undefined> {
  const { options, report } = compilation;
  const { rollup } = await import('rollup');
  try {
    const bundle = await rollup({
      input,
      preserveEntrySignatures: entryExports,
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
      return report.failed
        ? undefined
        : await render(async (output) => (await bundle.generate(output)).output);
    } finally {
      // What a plugin has said that it read is an input of the run.
      for (const file of compilation.setup.cache || readListener() ? bundle.watchFiles : []) {
        readListener()?.('content', path.resolve(file));
        compilation.files.noteBytes(path.resolve(file));
      }
      await bundle.close();
    }
  } catch (error) {
    const { code, id = '' } = (error ?? {}) as RollupError;
    const alreadyReported = code === 'MISSING_EXPORT' && compilation.broken.has(id);
    if (!alreadyReported && !options.signal?.aborted) report.add(...describeError(error, compilation));
    return undefined;
  }
}
