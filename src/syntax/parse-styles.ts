import { createRequire } from 'node:module';
import type * as Postcss from 'postcss';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { syntaxError } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

/** Parses a stylesheet. A fault has its file and its place. */
export function parseStyles(source: string, file: string): Postcss.Root {
  const { parse, CssSyntaxError } = createRequire(import.meta.url)('postcss') as typeof Postcss;
  try {
    return parse(source, { map: false });
  } catch (error) {
    if (!(error instanceof CssSyntaxError)) throw error;
    throw new DiagnosticError(
      placed(syntaxError(error.reason), file, source, { line: error.line ?? 1, column: error.column ?? 1 }),
    );
  }
}
