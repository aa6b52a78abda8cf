import { isBuiltin } from 'node:module';
import type { Program } from 'oxc-parser';
import { remember, rememberByText } from '../../memo/remember.ts';
import { sourceKindOf } from '../../lwc/source-kind.ts';
import { writtenImports } from '../../lwc/written-imports.ts';
import { parseAnyScript } from '../../syntax/parse.ts';
import {
  type Ancestry,
  ancestryOf,
  ancestryOfName,
  exportNameOf,
  isEngineSpecifier,
  type Origin,
} from '../../syntax/plain-classes.ts';
import { namesDeclaredBy } from '../../syntax/scope.ts';

export interface ModuleFiles {
  resolve: (specifier: string, importer: string) => Promise<string | undefined>;
  read: (file: string) => string | undefined;
}

/** Gives those of a file's imports that cannot be components. */
export type PlainImports = (origins: readonly Origin[], importer: string) => Promise<Origin[]>;

/** Follows imported classes to their parents. What cannot be followed to its end may be a component. */
export function plainImportFinder({ resolve, read }: ModuleFiles): PlainImports {
  const exportsOf = rememberByText(read, (file, source) =>
    remember((name: string) => ancestryIn(file, source, name)),
  );

  async function isPlainImport(first: Origin, firstImporter: string): Promise<boolean> {
    const pending = [{ ...first, importer: firstImporter }];
    const seen = new Set<string>();
    for (const { specifier, name, importer } of pending) {
      if (isEngineSpecifier(specifier)) return false;
      const file = await resolve(specifier, importer);
      if (file === undefined && isBuiltin(specifier)) continue;
      if (file === undefined) return false;
      if (seen.has(`${name} ${file}`)) continue;
      seen.add(`${name} ${file}`);
      const ancestry = exportsOf(file)(name);
      if (!ancestry) return false;
      for (const origin of ancestry) pending.push({ ...origin, importer: file });
    }
    return true;
  }

  return async (origins, importer) => {
    const verdicts = await Promise.all(origins.map((origin) => isPlainImport(origin, importer)));
    return origins.filter((_, index) => verdicts[index]);
  };
}

function ancestryIn(file: string, source: string | undefined, name: string): Ancestry {
  if (source === undefined) return undefined;
  const kind = sourceKindOf(file);
  if (kind === 'style' || file.endsWith('.json')) return [];
  if (kind !== 'script' && !/\.c[jt]s$/.test(file)) return undefined;
  const { program, module, errors } = parseAnyScript(source);
  if (errors.length > 0) return undefined;
  if (name !== '*' && module.hasModuleSyntax) return ancestryOfExport(name, program);
  return writtenImports(source, 'script').map(({ specifier }) => ({ specifier, name: '*' }));
}

function ancestryOfExport(name: string, program: Program): Ancestry {
  const behindStars: Origin[] = [];
  for (const statement of program.body) {
    if (statement.type === 'ExportDefaultDeclaration' && name === 'default')
      return ancestryOf(statement.declaration, [program]);
    if (statement.type === 'TSExportAssignment') return ancestryOf(statement.expression, [program]);
    if (statement.type === 'ExportAllDeclaration') {
      if (!statement.exported) behindStars.push({ specifier: statement.source.value, name });
      else if (exportNameOf(statement.exported) === name) return undefined;
    }
    if (statement.type !== 'ExportNamedDeclaration') continue;
    const { specifiers, source } = statement;
    const local = specifiers.find(({ exported }) => exportNameOf(exported) === name)?.local;
    if (local && source) return [{ specifier: source.value, name: exportNameOf(local) }];
    if (local) return ancestryOfName(exportNameOf(local), [program]);
    if (namesDeclaredBy(statement).includes(name)) return ancestryOfName(name, [program]);
  }
  // A module behind a star that does not have the name has no say.
  return behindStars;
}
