import MagicString from 'magic-string';
import type { Plugin } from 'rollup';
import { literalText, parseScript, visitAround } from '../../syntax/parse.ts';
import type { Compilation } from '../compilation.ts';
import { editResult } from './edit-result.ts';

const LOAD = '__quayside_load';

/** With `dynamicImports.loader`, a component's dynamic import that is not inlined calls that module's `load`. */
export function dynamicLoader(compilation: Compilation): Plugin | undefined {
  const { loader } = compilation.options.compilerOptions.dynamicImports;
  if (!loader) return undefined;

  return {
    name: 'quayside:dynamic-loader',

    transform(code, id) {
      if (!compilation.compiled.has(id) || !/\bimport\s*[(/]/.test(code)) return null;
      const parsed = parseScript(code);
      const edited = new MagicString(code);
      const offsets = parsed.module.dynamicImports.map(({ start }) => start);
      visitAround(parsed.program, offsets, (node) => {
        if (node.type !== 'ImportExpression') return false;
        const request = literalText(node.source);
        if (request !== undefined && !compilation.setup.rules.staysDynamic(request, id)) return false;
        if (request !== undefined && !compilation.refuseIfRestricted(request, id))
          compilation.loaderRequests.add(request);
        edited.overwrite(node.start, node.start + 'import'.length, LOAD);
        return false;
      });
      if (edited.hasChanged()) edited.append(`\nimport { load as ${LOAD} } from ${JSON.stringify(loader)};`);
      return editResult(edited, compilation.options);
    },
  };
}
