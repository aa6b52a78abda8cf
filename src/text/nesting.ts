import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { pastLimit } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';
import { childProcess, helperProcess } from '../workers/helper-process.ts';
import { MOST } from './limits.ts';
import { remember } from '../memo/remember.ts';

const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

/**
 * Reports a source that is nested too deeply to parse. Parsers recurse, and a stack overflow in a native one kills
 * the process, so this check runs first.
 */
export function nestingFault(source: string, file: string, name = file): Diagnostic | undefined {
  const fault = (offset: number | undefined, most: number): Diagnostic | undefined =>
    offset === undefined
      ? undefined
      : placed(pastLimit(`The nesting is more than ${most} deep`, 'Flatten it.'), name, source, offset);
  if (source.length <= MOST.nesting) return undefined;
  if (/\.(?:html?|xml)$/.test(file)) return fault(tagTooDeep(source, file.endsWith('.xml')), MOST.nesting);
  const isScript = SCRIPT.test(file);
  if (!isScript && !/\.(?:css|json)$/.test(file)) return undefined;
  // Brackets are counted with and without those in strings and comments. Either count can be too high, so both must
  // exceed the limit.
  const bracket = mayBeTooDeep(source) ? bracketTooDeep(source) : undefined;
  if (bracket || !isScript || source.length <= MOST.syntaxDepth) return fault(bracket, MOST.nesting);
  const suspect = chainTooLong(source);
  return suspect && isTreeTooDeep(source, file) ? fault(suspect, MOST.syntaxDepth) : undefined;
}

/**
 * Calls `visit` on each match, and returns the offset at which it first returns true. Where `ends` gives the closing
 * text for a match, as for a comment, the scan skips to that text.
 */
function scan(
  source: string,
  pattern: RegExp,
  ends: (token: RegExpExecArray) => string | undefined,
  visit: (token: RegExpExecArray) => boolean,
): number | undefined {
  const tokens = new RegExp(pattern);
  const lastOf = remember((end: string) => source.lastIndexOf(end));
  for (let token = tokens.exec(source); token; token = tokens.exec(source)) {
    const end = ends(token);
    if (end === undefined) {
      if (visit(token)) return token.index;
    } else if (lastOf(end) >= tokens.lastIndex)
      tokens.lastIndex = source.indexOf(end, tokens.lastIndex) + end.length;
  }
  return undefined;
}

/**
 * Closes the innermost matching opener and any left open inside it. So false openers, as in a regular expression, do
 * not add up.
 */
function close(open: string[], closer: string): void {
  const index = open.lastIndexOf(closer);
  if (index !== -1) open.length = index;
}

// Strings within a line, comments and escapes are matched only to pass over them.
const NOT_CODE = /"[^"\\\n]*(?:\\.[^"\\\n]*){0,9999}"|'[^'\\\n]*(?:\\.[^'\\\n]*){0,9999}'|\/\/.*|\/\*|\\./
  .source;
const BRACKETS = /[()[\]{}]/g;
const BRACKETS_IN_CODE = new RegExp(`${NOT_CODE}|${BRACKETS.source}`, 'g');
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);
const commentEnd = (token: RegExpExecArray): string | undefined => (token[0] === '/*' ? '*/' : undefined);

/** Follows one bracket. True, once too many are open. */
function isPastLimit(open: string[], bracket: string): boolean {
  const closer = CLOSERS.get(bracket);
  if (closer) open.push(closer);
  else close(open, bracket);
  return open.length > MOST.nesting;
}

/** It counts every bracket, and runs over every file, so it makes no match objects. */
function mayBeTooDeep(source: string): boolean {
  const [open, brackets]: [string[], RegExp] = [[], new RegExp(BRACKETS)];
  while (brackets.test(source)) if (isPastLimit(open, source.charAt(brackets.lastIndex - 1))) return true;
  return false;
}

function bracketTooDeep(source: string): number | undefined {
  const open: string[] = [];
  return scan(source, BRACKETS_IN_CODE, commentEnd, ([token]) => isPastLimit(open, token));
}

const TAGS =
  /<!--|<!\[CDATA\[|<(\/?)([a-z_][\w:.-]*)(?![\w:.-])[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*){0,999}>/gi;
const BLOCK_ENDS = new Map([
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
]);
const HOLDS_TEXT = /^(?:script|style|textarea|title)$/i;
// HTML elements that add no depth: they have no end tag, or the next element of the same name closes them.
const NEED_NO_END =
  /^(?:a|area|base|br|col|colgroup|d[dt]|embed|hr|img|input|li|link|meta|opt(?:ion|group)|p|param|r[pt]|source|t[dhr]|tbody|track|wbr)$/;

function tagTooDeep(source: string, isXml: boolean): number | undefined {
  const open: string[] = [];
  const ends = ([text, slash, name = '']: RegExpExecArray): string | undefined =>
    !isXml && !slash && HOLDS_TEXT.test(name) ? `</${name}` : BLOCK_ENDS.get(text);
  return scan(source, TAGS, ends, ([text, slash, written = '']) => {
    const name = written.toLowerCase();
    if (slash) close(open, name);
    else if (!text.endsWith('/>') && (isXml || !NEED_NO_END.test(name))) open.push(name);
    return open.length > MOST.nesting;
  });
}

const LINKS = new RegExp(
  String.raw`${NOT_CODE}|([()[\]{};,\`!~?:.<*/%^+-]|[=&|]+|\b(?:else|if|do|new|typeof|void|delete|await|yield|in|instanceof|as|satisfies|keyof|const|var|export|function|class)\b)`,
  'g',
);

const DECLARES = new Set(['const', 'var', 'export']);

/**
 * Code also nests without brackets, as `a ? b : c ? …` and `else if` do. This estimates that depth by counting the
 * operators of the statements that are open at each point. It is quick, and errs on the high side.
 */
function chainTooLong(source: string): number | undefined {
  const outer: (typeof level)[] = [];
  // A comma ends a chain of operators, but not one of `else` or of type arguments.
  let level = { around: 0, lasting: 0, operators: 0 };
  let last = '';
  return scan(source, LINKS, commentEnd, (token) => {
    const link = token[1];
    if (link === undefined) return false;
    const startsStatement = DECLARES.has(link) || (last === '}' && (link === 'function' || link === 'class'));
    if (last === ';' && link !== 'else') level.lasting = 0;
    last = link;
    if (link === ';' || link === ',' || startsStatement) level.operators = 0;
    else if (link === 'else' || link === '<') level.lasting++;
    else if (link === ')' || link === ']' || link === '}') level = outer.pop() ?? level;
    else level.operators++;
    const depth = level.around + level.lasting + level.operators;
    if (CLOSERS.has(link)) {
      outer.push(level);
      level = { around: depth, lasting: 0, operators: 0 };
    }
    return depth > MOST.syntaxDepth;
  });
}

/**
 * Measures the real depth with a parser, in a child process where a crash does no harm. If that process cannot start,
 * the file passes.
 */
function isTreeTooDeep(source: string, file: string): boolean {
  const { args, options } = helperProcess('depth-probe.js', file);
  // Some systems keep a crashed process alive for a debugger, hence a timeout. It is far longer than parsing takes.
  const timeout = 15_000 + Math.ceil(source.length / 500);
  const { status, signal, stdout } = childProcess().spawnSync(process.execPath, args, {
    ...options,
    input: source,
    timeout,
  });
  const hasCrashed = signal !== null || (status ?? 0) > 1;
  return hasCrashed || Number(String(stdout)) > MOST.syntaxDepth;
}
