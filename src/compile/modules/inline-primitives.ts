import MagicString from 'magic-string';
import { importLocator } from '../../lwc/shortcuts/default-imports.ts';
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
  const placeOf = importLocator(module.job?.source ?? '', module.code);
  for (const written of module.constantLike?.toReversed() ?? []) {
    const value = await expressionOf(written.specifier);
    const place = value && placeOf(written);
    // An import is hoisted, so its constant goes to the top.
    if (place) edited.overwrite(place.start, place.end, ';').prepend(`const ${written.local} = ${value};`);
  }
  return withEdits(module, edited, wantsMap);
}
