import { createRequire } from 'node:module';
import type Micromatch from 'micromatch';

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
  if (!GLOB_SYNTAX.test(glob)) return new RegExp(`^${glob.replace(/\W/g, '\\$&')}$`);
  const micromatch = createRequire(import.meta.url)('micromatch') as typeof Micromatch;
  return micromatch.makeRe(glob, {
    nonegate: true,
    dot: true,
    strictSlashes: true,
    capture: true,
    fastpaths: false,
  });
}
