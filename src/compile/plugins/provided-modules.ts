import MagicString from 'magic-string';
import type { StaticImport } from 'oxc-parser';
import type { Plugin } from 'rollup';
import { parseScript } from '../../syntax/parse.ts';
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

  async function expressionFor(
    { moduleRequest: { value: specifier }, entries }: StaticImport,
    importer: string,
  ): Promise<string | undefined> {
    const [only, ...others] = entries;
    if (!only || others.length > 0 || String(only.importName.kind) !== 'Default') return undefined;
    if (othersResolve(specifier) || compilation.isLeftAlone(specifier, importer)) return undefined;
    const id = await findProvided(compilation, specifier, importer);
    const data = id?.startsWith(PREFIX) ? provided.get(id.slice(PREFIX.length)) : undefined;
    return data?.isPrimitive ? `const ${only.localName.value} = ${provided.expressionOf(data)};` : undefined;
  }

  return {
    name: 'quayside:inline-primitives',

    async transform(code, id) {
      if (!compilation.compiled.has(id) || !/\.m?[jt]s$/.test(id) || !/\bfrom\s*['"]@/.test(code))
        return null;
      const { staticImports, staticExports } = parseScript(code).module;
      // In a cycle, an exported function can be called before its module's constants exist.
      const exportsFunction = staticExports.some(
        ({ start, end, entries }) =>
          /^export\s+(?:default\s+)?(?:async\s+)?function\b/.test(code.slice(start, end)) ||
          entries.some(
            ({ localName: { name } }) =>
              name && new RegExp(String.raw`\bfunction[\s*]+${name.replaceAll('$', '\\$')}\b`).test(code),
          ),
      );
      if (exportsFunction || code.startsWith('#!')) return null;

      const edited = new MagicString(code);
      for (const statement of staticImports.toReversed()) {
        const constant = await expressionFor(statement, id);
        // An import is hoisted, so its constant goes to the top.
        if (constant) edited.overwrite(statement.start, statement.end, ';').prepend(constant);
      }
      return editResult(edited, compilation.options);
    },
  };
}
