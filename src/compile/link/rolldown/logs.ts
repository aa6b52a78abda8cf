import { stripVTControlCharacters } from 'node:util';
import type { RollupLog } from 'rollup';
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

/** Rolldown wraps all the errors of a build in one. */
export function errorsIn(thrown: unknown): unknown[] {
  const { errors } = (thrown ?? {}) as { errors?: unknown };
  return Array.isArray(errors) ? errors : [thrown];
}

/** A message of Rolldown's own as Rollup would give it. Its text has the code before it, and a frame after. */
export function asRollupLog(log: RollupLog, { notes }: Pick<Run, 'notes'>): RollupLog {
  const [, text] = /^\[[A-Z_]+\] (.*)/.exec(stripVTControlCharacters(log.message)) ?? [];
  if (text === undefined) return log;
  const { loc, ...rest } = log;
  return {
    ...rest,
    message: text,
    ...(log.code === 'IMPORT_IS_UNDEFINED' && { code: 'MISSING_EXPORT' }),
    // It gives places in the compiled code.
    ...(loc && !notes.rewritten.has(log.id ?? '') && { loc }),
  };
}
