// What gives a stylesheet its structure, and what may hide those characters: comments, strings, URLs and escapes.
const TOKEN =
  /[{};]|@(?:scope\b)?|\/\*[^]*?(?:\*\/|$)|"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'|\burl\((?!\s*["'])[^)\\]*(?:\\[^][^)\\]*)*\)|\\[^]/gi;

/** False only if no style rule holds a block, and there is no `@scope`. It is one pass, with no parser. */
export function mayNest(source: string): boolean {
  let isAtRule = false;
  let isInStyleRule = false;
  for (const [token] of source.matchAll(TOKEN)) {
    if (token === '{') {
      if (isInStyleRule) return true;
      isInStyleRule = !isAtRule;
    } else if (token === '}') isInStyleRule = false;
    else if (token.startsWith('@') && token !== '@') return true;
    if (token.length === 1) isAtRule = token === '@';
  }
  return false;
}
