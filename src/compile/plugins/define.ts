import type { Plugin } from 'rollup';
import { replaceGlobals, telltalePattern } from '../../syntax/replace-globals.ts';
import type { Compilation } from '../compilation.ts';
import { editResult } from './edit-result.ts';

/** Replaces `process.env.*`, `import.meta.env.SSR` and the names of the `define` option. */
export function define(compilation: Compilation): Plugin {
  const { options } = compilation;
  const { replacements } = options;
  const telltale = telltalePattern(replacements);

  return {
    name: 'quayside:define',
    transform(code, id) {
      // Templates and stylesheets read no globals.
      return compilation.markupKindOf(id) || code.search(telltale) === -1
        ? null
        : editResult(replaceGlobals(code, replacements), options);
    },
  };
}
