import { createRequire } from 'node:module';
import type * as OxcTransform from 'oxc-transform';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { invalidOption } from '../diagnostics/messages.ts';
import { parseScript } from '../syntax/parse.ts';

// The options that no schema can check, because only a parser or the transformer knows what is valid.

export function checkDefine(define: Record<string, unknown>): Diagnostic[] {
  const hint = 'A value is code, so text needs quotes of its own: use JSON.stringify(text).';
  return Object.entries(define)
    .filter(([, code]) => !isExpression(String(code)))
    .map(([name]) => invalidOption('define', `the value of "${name}" is not an expression`, hint));
}

function isExpression(code: string): boolean {
  // Text such as `a) + (b` would get past one kind of bracket, but not both.
  return [`(${code})`, `[${code}]`].every((wrapped) => parseScript(wrapped).errors.length === 0);
}

export function checkTarget(target: string | string[] | undefined): Diagnostic[] {
  if (target === undefined) return [];
  const { transformSync } = createRequire(import.meta.url)('oxc-transform') as typeof OxcTransform;
  const hint = 'Use es2015 or later, or a browser and its version, such as safari15.';
  return transformSync('module.js', '', { target })
    .errors.slice(0, 1)
    .map(({ message }) => invalidOption('outputConfig.target', message, hint));
}
