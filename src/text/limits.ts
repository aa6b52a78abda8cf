import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { pastLimit } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

/** The limits that docs/limits.md states. */
export const MOST = {
  textBytes: 100_000_000,
  nesting: 500,
  /** A syntax tree much deeper than this overflows Node's stack, and then that of the native parsers. */
  syntaxDepth: 3_000,
  globLength: 50_000,
  wildcardsInAStep: 10,
  zipEntries: 50_000,
  zipBytes: 500_000_000,
  pivots: 10_000,
};

export function checkTextSize(bytes: number, file: string): void {
  if (bytes <= MOST.textBytes) return;
  const reason = `The file has more than ${MOST.textBytes / 1e6} MB`;
  throw new DiagnosticError(placed(pastLimit(reason, 'Split it, or serve it as a public file.'), file));
}
