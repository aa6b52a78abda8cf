import { stripVTControlCharacters } from 'node:util';
import type { PluginContext, RollupError, RollupLog } from 'rollup';
import { DiagnosticError, type DiagnosticLevel, ERROR, messageOf } from '../../../diagnostics/diagnostic.ts';
import type { Imports } from '../../modules/resolve.ts';
import { reportMissingExports } from '../check-exports.ts';
import { describeLog } from '../rollup-logs.ts';
import type { Run } from '../run.ts';

/** Rolldown's remarks on things that are normal in component code, or that Quayside itself causes. */
export const UNWANTED_CHECKS = {
  commonJsVariableInEsm: false,
  droppedImportAttribute: false,
  ineffectiveChunkOptimization: false,
  ineffectiveDynamicImport: false,
  invalidAnnotation: false,
  largeBarrelModules: false,
  moduleLevelDirective: false,
  pluginTimings: false,
  bundlerTimings: false,
  preferBuiltinFeature: false,
};

export function reportLog(log: RollupLog, level: DiagnosticLevel, imports: Imports, run: Run): void {
  // The resolvers leave a require() that finds nothing to Rolldown.
  if (log.code === 'UNRESOLVED_IMPORT') imports.giveUp(log.exporter ?? '', log.id ?? '');
  else run.report.add(describeLog(asRollupLog(log, run), level, run));
}

/** Rolldown wraps all the errors of a build in one. `context` knows the modules, if Rolldown got that far. */
export async function reportErrors(
  thrown: unknown,
  context: PluginContext | undefined,
  imports: Imports,
  run: Run,
): Promise<void> {
  const { broken } = run.notes;
  const { errors = [thrown] } = (thrown ?? {}) as { errors?: unknown[] };
  const missing: RollupError[] = [];
  for (const error of errors as RollupError[]) {
    if (error instanceof DiagnosticError) run.report.addThrown(error);
    else if (error.code !== 'MISSING_EXPORT') reportLog(error, ERROR, imports, run);
    // A stand-in is meant to export any name.
    else if (!broken.has(error.exporter ?? ''))
      missing.push(Object.assign(error, { binding: /"(.*?)" is not exported/.exec(error.message)?.[1] }));
  }
  if (context && missing[0]) await reportMissingExports(context, run, missing);
  for (const error of missing) if (!broken.has(error.id ?? '')) reportLog(error, ERROR, imports, run);
}

/** A message of Rolldown's own as Rollup would give it. Its text has the code before it, and a frame after. */
function asRollupLog(log: RollupLog, { notes }: Pick<Run, 'notes'>): RollupLog {
  const message = messageOf(log);
  const [, text] = /^\[[A-Z_]+\] (.*)/.exec(stripVTControlCharacters(message)) ?? [];
  if (text === undefined) return { ...log, message };
  const { loc, ...rest } = log;
  return {
    ...rest,
    message: text,
    ...(log.code === 'IMPORT_IS_UNDEFINED' && { code: 'MISSING_EXPORT' }),
    // It gives places in the compiled code.
    ...(loc && !notes.rewritten.has(log.id ?? '') && { loc }),
  };
}
