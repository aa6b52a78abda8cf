import MagicString from 'magic-string';
import { literalText, parseScript, visitAround } from '../../syntax/parse.ts';
import { type Module, withEdits } from './module.ts';
import type { Imports } from './resolve.ts';

const LOAD = '__quayside_load';

/** With `dynamicImports.loader`, a component's dynamic import that is not inlined calls that module's `load`. */
export function throughLoader(module: Module, loader: string, imports: Imports, wantsMap: boolean): Module {
  const { id, code, job } = module;
  if (!loader || !job || !/\bimport\s*[(/]/.test(code)) return module;
  const parsed = parseScript(code);
  const edited = new MagicString(code);
  const loaderRequests: string[] = [];
  const offsets = parsed.module.dynamicImports.map(({ start }) => start);
  visitAround(parsed.program, offsets, (node) => {
    if (node.type !== 'ImportExpression') return false;
    const request = literalText(node.source);
    if (request !== undefined && !imports.rules.staysDynamic(request, id)) return false;
    if (request !== undefined && !imports.refuseIfRestricted(request, id)) loaderRequests.push(request);
    edited.overwrite(node.start, node.start + 'import'.length, LOAD);
    return false;
  });
  if (edited.hasChanged()) edited.append(`\nimport { load as ${LOAD} } from ${JSON.stringify(loader)};`);
  return withEdits({ ...module, loaderRequests }, edited, wantsMap);
}
