import { createRequire } from 'node:module';
import type Micromatch from 'micromatch';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { pastLimit } from '../diagnostics/messages.ts';
import { MOST } from '../text/limits.ts';

const GLOB_SYNTAX = /[*?[\]{}()\\]/;

/** Tests specifiers against globs. `*` stays within a segment, `**` crosses them, and `!` is only a character. */
export function globMatcher(patterns: readonly (string | RegExp)[]): (specifier: string) => boolean {
  const exact = new Set(patterns);
  const tests = patterns.flatMap((pattern) => {
    if (pattern instanceof RegExp) return [(specifier: string) => specifier.search(pattern) !== -1];
    if (!GLOB_SYNTAX.test(pattern)) return [];
    const expression = globPattern(pattern);
    return [(specifier: string) => expression.test(specifier)];
  });
  return (specifier) => exact.has(specifier) || tests.some((test) => test(specifier));
}

/** A glob as a regular expression, with a group for each wildcard. */
export function globPattern(glob: string): RegExp {
  // Most lists hold plain names, and those need no glob library.
  if (!GLOB_SYNTAX.test(glob)) return new RegExp(`^${literalPattern(glob)}$`);
  checkGlob(glob);
  const micromatch = createRequire(import.meta.url)('micromatch') as typeof Micromatch;
  return micromatch.makeRe(glob, {
    nonegate: true,
    dot: true,
    strictSlashes: true,
    capture: true,
    fastpaths: false,
  });
}

/** Limits the wildcards in a glob. Matching tries every way to split a name among them, which takes exponential time. */
function checkGlob(glob: string): void {
  const refuse = (what: string): never => {
    const shown = glob.length > 60 ? `${glob.slice(0, 60)}…` : glob;
    throw new DiagnosticError(
      pastLimit(`The glob "${shown}" has ${what}`, 'Write it as several simpler globs.'),
    );
  };
  if (glob.length > MOST.globLength) refuse(`more than ${MOST.globLength} characters`);
  if (glob.split(/[/,|]/).some((step) => step.split(/\*+/).length - 1 > MOST.wildcardsInAStep))
    refuse(`more than ${MOST.wildcardsInAStep} wildcards in one step`);
}

/** Escapes a text, so that a regular expression matches it literally. */
export function literalPattern(text: string): string {
  return text.replace(/\W/g, '\\$&');
}
