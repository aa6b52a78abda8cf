import type { SourceDescription } from 'rollup';
import { implicitImportsOf, sourceKindOf } from '../lwc/source-kind.ts';
import { writtenImports } from '../lwc/written-imports.ts';
import type { Compilation } from './compilation.ts';

/**
 * Takes the place of a module whose fault has been reported. It exports any name, and imports what the
 * module would have, so that one run goes on to find every other broken file.
 */
export function standInFor(id: string, compilation: Compilation): SourceDescription {
  compilation.broken.add(id);
  const file = compilation.fileOf(id);
  const kind = file === undefined ? undefined : sourceKindOf(file);
  const specifiers = writtenImports(compilation.sourceOf(id) ?? '', kind).map(({ specifier }) => specifier);
  if (file && compilation.resolver.ownership.ownerOf(file)) specifiers.push(...implicitImportsOf(file));
  return {
    code: [
      ...specifiers.map((specifier) => `import ${JSON.stringify(specifier)};`),
      'export default {};',
    ].join('\n'),
    map: { mappings: '' },
    syntheticNamedExports: true,
  };
}
