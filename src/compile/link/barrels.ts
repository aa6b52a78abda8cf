import type { ModuleInfo, Plugin } from 'rollup';
import { parseScript } from '../../syntax/parse.ts';
import { isEngineSpecifier } from '../../syntax/plain-classes.ts';

/**
 * Rollup takes a name straight from the module that declares it, and never runs a barrel in between that is marked
 * `sideEffects: false`. The barrel's other modules are then lost, even those that have effects, as d3's transitions
 * do. So a barrel with such a module counts as having effects itself.
 */
export function barrels(): Plugin {
  return { name: 'quayside:barrels', moduleParsed: keepBarrel };
}

export function keepBarrel(module: ModuleInfo | null): void {
  if (module?.moduleSideEffects !== false) return;
  const importsEffects = module.importedIdResolutions.some(
    ({ id, moduleSideEffects }) =>
      moduleSideEffects !== false && !isEngineSpecifier(id) && !/^\0(?:quayside:|commonjsHelpers)/.test(id),
  );
  if (importsEffects && reexports(module.code ?? '')) module.moduleSideEffects = true;
}

function reexports(code: string): boolean {
  return parseScript(code).module.staticExports.some(({ entries }) =>
    entries.some(({ moduleRequest }) => moduleRequest !== null),
  );
}
