import path from 'node:path';
import type { Plugin, RollupError } from 'rollup';
import { LOG, WARNING } from '../diagnostics/diagnostic.ts';
import { readListener } from '../files/reads.ts';
import type { Compilation } from './compilation.ts';
import { keepingOrder } from './order/keep-order.ts';
import type { Generate } from './output-format.ts';
import { HELPER_PACKAGE } from './plugins/oxc-runtime.ts';
import { describeError, describeLog, IGNORED_LOGS } from './rollup-logs.ts';

export interface BundleRequest<Result> {
  input: string | Record<string, string>;
  /** An application's entries export nothing of their own, so lazy chunks may import from them. */
  isApplication?: boolean;
  plugins?: Plugin[];
  /** Renders the bundle, as often as it needs to. */
  render: (generate: Generate) => Promise<Result>;
}

/** The one place that calls Rollup. If there is no output, the report says why. */
export async function runRollup<Result>(
  compilation: Compilation,
  { input, isApplication = false, plugins = [], render }: BundleRequest<Result>,
): Promise<Result | undefined> {
  const { options, report } = compilation;
  const { rollup } = await import('rollup');
  try {
    const bundle = await rollup({
      input,
      preserveEntrySignatures: isApplication ? 'allow-extension' : 'exports-only',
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
      const generate: Generate = async (output) => (await bundle.generate(output)).output;
      // With one module to a file, the browser keeps the order itself.
      const result = await render(
        compilation.setup.isOneFile ? generate : keepingOrder(generate, compilation, isApplication),
      );
      return report.failed ? undefined : result;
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
