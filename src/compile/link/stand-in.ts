import type { SourceDescription } from 'rollup';
import { implicitImportsOf, sourceKindOf } from '../../lwc/source-kind.ts';
import { writtenImports } from '../../lwc/written-imports.ts';
import type { Run } from './run.ts';

/**
 * Takes the place of a module whose fault has been reported. It exports any name, and imports what the
 * module would have, so that one run goes on to find every other broken file.
 */
export function standInFor(
  id: string,
  { sources, notes }: Pick<Run, 'sources' | 'notes'>,
): SourceDescription {
  notes.broken.add(id);
  const file = sources.fileOf(id);
  const kind = file === undefined ? undefined : sourceKindOf(file);
  const specifiers = writtenImports(sources.sourceOf(id) ?? '', kind).map(({ specifier }) => specifier);
  if (file && sources.resolver.ownership.ownerOf(file)) specifiers.push(...implicitImportsOf(file));
  return {
    code: [
      ...specifiers.map((specifier) => `import ${JSON.stringify(specifier)};`),
      'export default {};',
    ].join('\n'),
    map: { mappings: '' },
    syntheticNamedExports: true,
  };
}
