import MagicString from 'magic-string';
import type { Plugin, TransformResult } from 'rollup';
import { once } from '../../files/remember.ts';
import { type DefaultImport, locateImports } from '../../lwc/transform/default-imports.ts';
import type { Compilation } from '../compilation.ts';
import { isBareSpecifier } from '../inline-rules.ts';
import { describeError } from '../rollup-logs.ts';
import { editResult } from './edit-result.ts';
import { MISSING_MODULE } from './sources.ts';

const PREFIX = '\0quayside:provided:';

/** The id of the data module that a service provides for a specifier. */
export async function findProvided(
  compilation: Compilation,
  specifier: string,
  importer: string | undefined,
): Promise<string | undefined> {
  const { provided } = compilation.setup;
  if (provided.isEmpty || !isBareSpecifier(specifier)) return undefined;
  try {
    const found = await provided.find(specifier, importer, compilation);
    return found && PREFIX + found.key;
  } catch (error) {
    for (const problem of describeError(error, compilation))
      compilation.reportAtImport(problem, importer, specifier);
    return MISSING_MODULE;
  }
}

/** The data modules that services provide. */
export function providedModules(compilation: Compilation): Plugin {
  const { provided } = compilation.setup;
  return {
    name: 'quayside:provided-modules',

    resolveId: (specifier, importer) => findProvided(compilation, specifier, importer),

    load(id) {
      const data = id.startsWith(PREFIX) ? provided.get(id.slice(PREFIX.length)) : undefined;
      return data && `export default ${provided.expressionOf(data)};`;
    },
  };
}

/**
 * Turns the import of a provided primitive, such as a label, into a constant of the importer. That spares
 * Rollup a module, and spares two chunks that share a label a third chunk that holds only the label.
 */
export function inlinePrimitives(
  compilation: Compilation,
  othersResolve: (specifier: string) => boolean,
): Plugin {
  const { provided } = compilation.setup;

  async function valueOf(specifier: string, importer: string): Promise<string | undefined> {
    if (othersResolve(specifier) || compilation.isLeftAlone(specifier, importer)) return undefined;
    const id = await findProvided(compilation, specifier, importer);
    const data = id?.startsWith(PREFIX) ? provided.get(id.slice(PREFIX.length)) : undefined;
    return data?.isPrimitive ? provided.expressionOf(data) : undefined;
  }

  async function inline(code: string, id: string, imports: DefaultImport[]): Promise<TransformResult> {
    const edited = new MagicString(code);
    const places = once(() => locateImports(code));
    for (const { local, specifier } of imports.toReversed()) {
      const value = await valueOf(specifier, id);
      const place = value && places().get(local);
      // An import is hoisted, so its constant goes to the top.
      if (place) edited.overwrite(place.start, place.end, ';').prepend(`const ${local} = ${value};`);
    }
    return editResult(edited, compilation.options);
  }

  return {
    name: 'quayside:inline-primitives',
    transform(code, id) {
      const imports = compilation.compiled.get(id)?.constantLike;
      return imports?.length ? inline(code, id, imports) : null;
    },
  };
}
