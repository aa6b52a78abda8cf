import MagicString from 'magic-string';
import { importLocator } from '../../lwc/shortcuts/default-imports.ts';
import { mapOfEdits, withLineBefore } from '../../syntax/source-map.ts';
import { type Module, rewritten } from './module.ts';

/**
 * Turns the import of a provided primitive, such as a label, into a constant of the importer. That spares
 * a module, and spares two chunks that share a label a third chunk that holds only the label.
 */
export async function inlinePrimitives(
  module: Module,
  expressionOf: (specifier: string) => Promise<string | undefined>,
  wantsMap: boolean,
): Promise<Module> {
  const placeOf = importLocator(module.job?.source ?? '', module.code);
  const edited = new MagicString(module.code);
  let constants = '';
  for (const written of module.constantLike ?? []) {
    const value = await expressionOf(written.specifier);
    const place = value && placeOf(written);
    if (!place) continue;
    constants += `const ${written.local} = ${value};`;
    edited.update(place.start, place.end, blanked(module.code.slice(place.start, place.end)));
  }
  if (!constants) return module;
  // An import is hoisted, so the constants go to the top. With a line of their own there, no map has to be joined.
  if (!wantsMap) return { ...module, code: constants + edited.toString() };
  const last = module.maps.at(-1) ?? mapOfEdits(new MagicString(module.code));
  const before = { ...module, maps: module.maps.slice(0, -1) };
  return rewritten(before, { code: `${constants}\n${edited.toString()}`, map: withLineBefore(last) });
}

/** An empty statement that takes as many lines and columns. */
function blanked(statement: string): string {
  return `;${statement.slice(1).replace(/[^\n]/g, ' ')}`;
}
