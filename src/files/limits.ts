import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { pastLimit } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

const MOST_TEXT_BYTES = 100_000_000;
const MOST_NESTING = 500;

export function checkTextSize(bytes: number, file: string): void {
  if (bytes > MOST_TEXT_BYTES)
    throw new DiagnosticError(
      placed(
        pastLimit(
          `The file has more than ${MOST_TEXT_BYTES / 1e6} MB`,
          'Split it, or serve it as a public file.',
        ),
        file,
      ),
    );
}

function tooDeep(file: string, source: string, offset: number): DiagnosticError {
  return new DiagnosticError(
    placed(pastLimit(`The nesting is more than ${MOST_NESTING} deep`, 'Flatten it.'), file, source, offset),
  );
}

// What to pass over: strings within a line, comments, and escapes.
const TOKENS =
  /"[^"\\\n]*(?:\\.[^"\\\n]*){0,9999}"|'[^'\\\n]*(?:\\.[^'\\\n]*){0,9999}'|\/\/.*|\/\*|\\.|[()[\]{}]/g;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/**
 * The parsers recurse in native code, where a full stack ends the process. This counts brackets without parsing.
 * A closer also ends the strays inside its pair, so brackets in regular expressions and templates do not add up.
 */
export function checkNesting(source: string, file: string): void {
  if (source.length <= MOST_NESTING) return;
  const lastCommentEnd = source.lastIndexOf('*/');
  const open: string[] = [];
  const tokens = new RegExp(TOKENS);
  for (let match = tokens.exec(source); match; match = tokens.exec(source)) {
    const [token] = match;
    if (token === '/*')
      tokens.lastIndex =
        match.index < lastCommentEnd ? source.indexOf('*/', match.index) + 2 : tokens.lastIndex;
    else if (token.length > 1) continue;
    else if (token in CLOSERS) open.push(CLOSERS[token] ?? '');
    else if (open.includes(token)) open.length = open.lastIndexOf(token);
    if (open.length > MOST_NESTING) throw tooDeep(file, source, match.index);
  }
}
