import path from 'node:path';
import type { SourceDescription } from 'rollup';
import { withoutExtension } from '../files/paths.ts';
import { sourceKindOf } from '../lwc/source-kind.ts';
import { writtenImports } from '../lwc/written-imports.ts';
import type { Compilation } from './compilation.ts';

const IMPLICIT_COMPANIONS = { script: ['.html'], template: ['.css', '.scoped.css?scoped=true'], style: [] };

/**
 * Takes the place of a module whose fault has been reported. It exports any name, and imports what the
 * module would have, so that one run goes on to find every other broken file.
 */
export function standInFor(id: string, compilation: Compilation): SourceDescription {
  compilation.broken.add(id);
  const file = compilation.fileOf(id);
  const kind = file === undefined ? undefined : sourceKindOf(file);
  const specifiers = writtenImports(compilation.sourceOf(id) ?? '', kind).map(({ specifier }) => specifier);
  if (file && kind && compilation.resolver.ownership.ownerOf(file)) {
    const stem = withoutExtension(path.basename(file));
    specifiers.push(...IMPLICIT_COMPANIONS[kind].map((extension) => `./${stem}${extension}`));
  }
  return {
    code: [
      ...specifiers.map((specifier) => `import ${JSON.stringify(specifier)};`),
      'export default {};',
    ].join('\n'),
    map: { mappings: '' },
    syntheticNamedExports: true,
  };
}
