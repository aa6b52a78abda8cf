import MagicString from 'magic-string';
import { locateImports } from '../../lwc/shortcuts/default-imports.ts';
import { once } from '../../memo/remember.ts';
import { type Module, withEdits } from './module.ts';

/**
 * Turns the import of a provided primitive, such as a label, into a constant of the importer. That spares
 * a module, and spares two chunks that share a label a third chunk that holds only the label.
 */
export async function inlinePrimitives(
  module: Module,
  expressionOf: (specifier: string) => Promise<string | undefined>,
  wantsMap: boolean,
): Promise<Module> {
  const edited = new MagicString(module.code);
  const places = once(() => locateImports(module.code));
  for (const { local, specifier } of module.constantLike?.toReversed() ?? []) {
    const value = await expressionOf(specifier);
    const place = value && places().get(local);
    // An import is hoisted, so its constant goes to the top.
    if (place) edited.overwrite(place.start, place.end, ';').prepend(`const ${local} = ${value};`);
  }
  return withEdits(module, edited, wantsMap);
}
