import type { Plugin } from 'rollup';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { invalidOption } from '../../diagnostics/messages.ts';
import { sourceKindOf, withoutScopedQuery } from '../../lwc/source-kind.ts';
import { parseScript } from '../../syntax/parse.ts';
import { replaceGlobals, telltalePattern } from '../../syntax/replace-globals.ts';
import type { Compilation } from '../compilation.ts';
import { editResult } from './edit-result.ts';

/** Replaces `process.env.*`, `import.meta.env.SSR` and the names of the `define` option. */
export function define({ options, compiled }: Compilation): Plugin {
  const { replacements } = options;
  for (const [name, code] of replacements) {
    if (/^(?:true|false|"\w*")$/.test(code) || isExpression(code)) continue;
    const hint = 'A value is code, so text needs quotes of its own: use JSON.stringify(text).';
    throw new DiagnosticError(invalidOption('define', `the value of "${name}" is not an expression`, hint));
  }
  const telltale = telltalePattern(replacements);

  return {
    name: 'quayside:define',
    transform(code, id) {
      // Templates and stylesheets read no globals.
      const isMarkup = compiled.has(id) && sourceKindOf(withoutScopedQuery(id)) !== 'script';
      return isMarkup || code.search(telltale) === -1
        ? null
        : editResult(replaceGlobals(code, replacements), options);
    },
  };
}

function isExpression(code: string): boolean {
  // Text such as `a) + (b` would get past one kind of bracket, but not both.
  return [`(${code})`, `[${code}]`].every((wrapped) => parseScript(wrapped).errors.length === 0);
}
