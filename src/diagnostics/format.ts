import path from 'node:path';
import type { Diagnostic } from './diagnostic.ts';

const LEVEL_NAMES = ['error', 'error', 'warning', 'note'] as const;
const FIRST_OWN_CODE = 2000;

/** A diagnostic as a terminal shows it, with its file relative to `folder`. */
export function formatDiagnostic(diagnostic: Diagnostic, folder: string): string {
  const { code, level, message, filename, location, frame, hint } = diagnostic;
  const label = `${diagnostic.origin ? 'TS' : code < FIRST_OWN_CODE ? 'LWC' : 'QS'}${code}`;
  const file = filename && path.isAbsolute(filename) ? path.relative(folder, filename) : filename;
  const place = file && location ? `${file}:${location.line}:${location.column}` : file;
  const details = [place, frame, hint].flatMap((part) => part?.split('\n') ?? []);
  return [`${LEVEL_NAMES[level]} ${label}  ${message.replace(`${label}: `, '')}`, ...details].join('\n  ');
}
