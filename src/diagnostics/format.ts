import path from 'node:path';
import { type Diagnostic, isError, isFromLwc } from './diagnostic.ts';

const LEVEL_NAMES = ['error', 'error', 'warning', 'note'] as const;
const MOST_PLACES_LISTED = 5;

/** A diagnostic as a terminal shows it, with its file relative to `folder`. */
export function formatDiagnostic(diagnostic: Diagnostic, folder: string): string {
  const { code, level, message, frame, hint } = diagnostic;
  const label = `${diagnostic.origin ? 'TS' : isFromLwc(diagnostic) ? 'LWC' : 'QS'}${code}`;
  const details = [placeOf(diagnostic, folder), frame, hint].flatMap((part) => part?.split('\n') ?? []);
  return [`${LEVEL_NAMES[level]} ${label}  ${message.replace(`${label}: `, '')}`, ...details].join('\n  ');
}

/** The same for a list. A warning that repeats is shown once, with a count and some of its other places. */
export function formatDiagnostics(diagnostics: Diagnostic[], folder: string): string[] {
  const groups = new Map<string | Diagnostic, { first: Diagnostic; repeats: Diagnostic[] }>();
  for (const diagnostic of diagnostics) {
    const { level, code, message, hint } = diagnostic;
    const key = isError(diagnostic) ? diagnostic : JSON.stringify([level, code, message, hint]);
    const group = groups.get(key);
    if (group) group.repeats.push(diagnostic);
    else groups.set(key, { first: diagnostic, repeats: [] });
  }
  return [...groups.values()].map(({ first, repeats }) =>
    [formatDiagnostic(first, folder), ...describeRepeats(repeats, folder)].join('\n  '),
  );
}

function describeRepeats(repeats: Diagnostic[], folder: string): string[] {
  if (repeats.length === 0) return [];
  const listed = repeats.slice(0, MOST_PLACES_LISTED).flatMap((each) => placeOf(each, folder) ?? []);
  const count = `${repeats.length} more time${repeats.length === 1 ? '' : 's'}`;
  const lead = listed.length < repeats.length ? ', among them' : '';
  return [`Repeated ${count}${listed.length > 0 ? `${lead}:` : '.'}`, ...listed.map((place) => `  ${place}`)];
}

function placeOf({ filename, location }: Diagnostic, folder: string): string | undefined {
  const file = filename && path.isAbsolute(filename) ? path.relative(folder, filename) : filename;
  return file && location ? `${file}:${location.line}:${location.column}` : file;
}
