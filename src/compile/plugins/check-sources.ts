import path from 'node:path';
import { companionUnused, componentNotCompiled, stylesheetNotApplied } from '../../diagnostics/messages.ts';
import { placed } from '../../diagnostics/place.ts';
import { implicitImportsOf, withoutScopedQuery } from '../../lwc/source-kind.ts';
import { writtenImports } from '../../lwc/written-imports.ts';
import { Compilation } from '../compilation.ts';

// Warnings of what would bundle without an error, and then not work.

const UNCOMPILED_COMPONENT = /\bimport\s*\{[^}]*\bLightningElement\b[^}]*\}\s*from\s*['"]lwc['"]/;

/** For a script of an ordinary package. */
export function checkOrdinary(compilation: Compilation, source: string, id: string): void {
  if (
    source.includes('LightningElement') &&
    UNCOMPILED_COMPONENT.test(source) &&
    !/\bregister(?:Component|Decorators)\b/.test(source)
  ) {
    compilation.reportAtImport(componentNotCompiled(), id, 'lwc');
  }
  if (/\.css['"]/.test(source) && compilation.options.plugins.length === 0) {
    for (const { specifier } of writtenImports(source, 'script')) {
      if (specifier.endsWith('.css'))
        compilation.reportAtImport(stylesheetNotApplied(specifier), id, specifier);
    }
  }
}

/** For a component's script or template, which takes up the files beside it only by their exact names. */
export function checkCompanions({ files, report }: Compilation, file: string, source: string): void {
  for (const specifier of implicitImportsOf(file).map(withoutScopedQuery)) {
    const expected = path.join(path.dirname(file), specifier);
    const name = path.basename(expected);
    const other = files.otherCaseOf(expected);
    if (other && !source.includes(`/${other}`)) {
      const problem = companionUnused(other, `it is not called "${name}"`, 'Rename it. Letter case counts.');
      report.add(placed(problem, files.nameOf(path.join(path.dirname(file), other))));
    }
    const offset = source.includes('as default') ? source.search(/\bas default\b[^}]*\}(?!\s*from\b)/) : -1;
    if (offset !== -1 && name.endsWith('.html') && files.kindOf(expected) && !source.includes(specifier)) {
      const problem = companionUnused(
        name,
        'LWC knows a component only by `export default`',
        'Write `export default`.',
      );
      report.add(placed(problem, files.nameOf(file), source, offset));
    }
  }
}
