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

// What to pass over: strings within a line, comments, and escapes.
const TOKENS =
  /"[^"\\\n]*(?:\\.[^"\\\n]*){0,9999}"|'[^'\\\n]*(?:\\.[^'\\\n]*){0,9999}'|\/\/.*|\/\*|\\.|[()[\]{}]/g;
const BRACKETS = /[()[\]{}]/g;
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

/**
 * The parsers recurse in native code, where a full stack ends the process. This counts brackets without parsing, in
 * two ways that err on different sources, and refuses a file only if both find it too deep.
 */
export function checkNesting(source: string, file: string): void {
  const offset = firstTooDeep(source, BRACKETS) === undefined ? undefined : firstTooDeep(source, TOKENS);
  if (offset === undefined) return;
  throw new DiagnosticError(
    placed(pastLimit(`The nesting is more than ${MOST_NESTING} deep`, 'Flatten it.'), file, source, offset),
  );
}

/** A closer also ends the strays inside its pair, so that brackets in regular expressions and templates do not add up. */
function firstTooDeep(source: string, pattern: RegExp): number | undefined {
  if (source.length <= MOST_NESTING) return undefined;
  const lastCommentEnd = source.lastIndexOf('*/');
  const open: string[] = [];
  const tokens = new RegExp(pattern);
  for (let match = tokens.exec(source); match; match = tokens.exec(source)) {
    const [token] = match;
    const closer = CLOSERS.get(token);
    if (closer) open.push(closer);
    else if (token === '/*' && match.index < lastCommentEnd)
      tokens.lastIndex = source.indexOf('*/', match.index) + 2;
    else if (open.includes(token)) open.length = open.lastIndexOf(token);
    if (open.length > MOST_NESTING) return match.index;
  }
  return undefined;
}
