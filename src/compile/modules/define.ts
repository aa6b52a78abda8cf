import { replaceGlobals, telltalePattern } from '../../syntax/replace-globals.ts';
import { isMarkup, type Module, withEdits } from './module.ts';

/** Replaces `process.env.*`, `import.meta.env.SSR` and the names of the `define` option. */
export function globalReplacer(
  replacements: ReadonlyMap<string, string>,
  wantsMap: boolean,
): (module: Module) => Module {
  const telltale = telltalePattern(replacements);
  // Templates and stylesheets read no globals.
  return (module) =>
    isMarkup(module) || module.code.search(telltale) === -1
      ? module
      : withEdits(module, replaceGlobals(module.code, replacements), wantsMap);
}
