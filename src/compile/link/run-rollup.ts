import type { Plugin, RollupError } from 'rollup';
import { LOG, WARNING } from '../../diagnostics/diagnostic.ts';
import { noteWatchFiles, type Run } from './run.ts';
import { keepingOrder } from './order/keep-order.ts';
import type { Generate } from './output-format.ts';
import type { Rehearsal } from './rehearsal.ts';
import { describeError, describeLog, IGNORED_LOGS } from './rollup-logs.ts';
import type { Imports } from '../modules/resolve.ts';

export interface LinkRequest<Result> {
  input: string | Record<string, string>;
  /** An application's entries export nothing of their own, so lazy chunks may import from them. */
  isApplication?: boolean;
  /** Set where the caller's plugins keep every other file out of the run. */
  isOneFile?: boolean;
  shakesTree?: boolean;
  plugins?: Plugin[];
  /** Called for each module, as it is done. */
  onModule?: () => void;
  /** Renders the bundle, as often as it needs to. */
  render: (generate: Generate) => Promise<Result>;
}

/** The one place that calls Rollup. If there is no output, the report says why. */
export async function runRollup<Result>(
  run: Run,
  imports: Imports,
  {
    input,
    isApplication = false,
    isOneFile,
    shakesTree = true,
    plugins = [],
    onModule,
    render,
  }: LinkRequest<Result>,
  rehearsal: Rehearsal | undefined,
): Promise<Result | undefined> {
  const { options, report } = run;
  const { rollup } = await import('rollup');
  try {
    const bundle = await rollup({
      input,
      preserveEntrySignatures: isApplication ? 'allow-extension' : 'exports-only',
      plugins: [plugins, onModule && { name: 'quayside:progress', moduleParsed: () => onModule() }],
      treeshake: shakesTree,
      external: (specifier, importer, isResolved) =>
        !isResolved && importer !== undefined && imports.isLeftAlone(specifier, importer),
      // A cache would hold a second copy of every syntax tree, and nothing reads it.
      cache: false,
      onLog(level, log) {
        if (!IGNORED_LOGS.has(log.code ?? ''))
          report.add(describeLog(log, level === 'warn' ? WARNING : LOG, run));
      },
    });
    try {
      if (report.failed) return undefined;
      const generate: Generate = async (output) => (await bundle.generate(output)).output;
      // With one module to a file, the browser keeps the order itself.
      const ordered = isOneFile ? generate : keepingOrder(generate, run, isApplication, rehearsal);
      const result = await render((output) => {
        rehearsal?.nextOutput();
        return ordered(output);
      });
      return report.failed ? undefined : result;
    } finally {
      noteWatchFiles(bundle.watchFiles, run);
      await bundle.close();
    }
  } catch (error) {
    const { code, id = '' } = (error ?? {}) as RollupError;
    const alreadyReported = code === 'MISSING_EXPORT' && run.notes.broken.has(id);
    if (!alreadyReported && !options.signal?.aborted) report.add(...describeError(error, run));
    return undefined;
  }
}
