import { stripVTControlCharacters } from 'node:util';
import type { RollupLog } from 'rollup';
import {
  type Diagnostic,
  DiagnosticError,
  type DiagnosticLevel,
  ERROR,
  messageOf,
} from '../diagnostics/diagnostic.ts';
import { bundlerSaid, pluginSaid, serviceFailed, syntaxError } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';
import { diagnosticsOf, isStackOverflow } from '../diagnostics/report.ts';
import type { Compilation } from './compilation.ts';

/** Rollup's remarks on things that are normal in component code, or that Quayside itself causes. */
export const IGNORED_LOGS = new Set([
  'CIRCULAR_DEPENDENCY',
  'UNUSED_EXTERNAL_IMPORT',
  'SOURCEMAP_ERROR',
  'INVALID_ANNOTATION',
  'MODULE_LEVEL_DIRECTIVE',
]);

/** The name of a service's plugin starts with this and the service's name. */
export const SERVICE_PREFIX = 'service:';

export function describeLog(log: RollupLog, level: DiagnosticLevel, compilation: Compilation): Diagnostic {
  const id = log.id ?? log.loc?.file;
  const text = stripVTControlCharacters(log.message)
    .replace(/^\[plugin .*?\] /, '')
    .replace(/^.*? \(\d+:\d+\): /, '')
    .replace(` in ${id}`, '')
    .replace('the "es" or "system" output formats rather', 'only the format "esm"');
  const diagnostic = diagnosticFor(log, level, text);
  if (id === undefined) return diagnostic;
  // Without source maps, Rollup can only give a place in the compiled code, which would mislead.
  const isOriginal =
    !(compilation.compiled.get(id)?.isChanged || compilation.stripped.has(id)) ||
    (compilation.options.sourcemap !== false && !log.plugin);
  const position = log.loc && isOriginal ? { line: log.loc.line, column: log.loc.column + 1 } : undefined;
  return placed(diagnostic, compilation.nameOf(id), compilation.sourceOf(id), position);
}

export function describeError(
  error: unknown,
  compilation: Compilation,
  origin?: Partial<RollupLog>,
): Diagnostic[] {
  if (error instanceof DiagnosticError || (!origin && isStackOverflow(error))) return diagnosticsOf(error);
  const details = typeof error === 'object' ? error : {};
  return [describeLog({ ...origin, ...details, message: messageOf(error) }, ERROR, compilation)];
}

function diagnosticFor(
  { plugin, hook, code, pluginCode }: RollupLog,
  level: DiagnosticLevel,
  text: string,
): Diagnostic {
  if (!plugin || plugin.startsWith('quayside:')) {
    return code === 'PARSE_ERROR' || pluginCode === 'PARSE_ERROR'
      ? syntaxError(text)
      : bundlerSaid(level, text);
  }
  if (level > ERROR) return pluginSaid(level, plugin, text);
  return plugin.startsWith(SERVICE_PREFIX)
    ? serviceFailed(plugin.slice(SERVICE_PREFIX.length).replace(/ \(.*\)$/, ''), hook ?? 'its plugin', text)
    : pluginSaid(level, plugin, text, hook);
}
