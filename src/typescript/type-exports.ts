import type { EcmaScriptModule } from 'oxc-parser';
import { rememberByText } from '../memo/remember.ts';
import { parseScript } from '../syntax/parse.ts';
import { isTypeScript } from './options.ts';

export interface Modules {
  read: (file: string) => string | undefined;
  /** The file behind an import, a declaration file included. */
  resolve: (specifier: string, importer: string) => string | undefined;
}

/**
 * `export { Shape } from './shape'` does not say that `Shape` is only a type, and one file is not enough to
 * tell. This looks it up, and returns the source with `type` written in.
 */
export function typeExportMarker({ read, resolve }: Modules): (source: string, file: string) => string {
  const recordOf = rememberByText(
    (file) => (isTypeScript(file) ? read(file) : undefined),
    (file, source): EcmaScriptModule | undefined => {
      return source === undefined
        ? undefined
        : parseScript(source, 'module', file.endsWith('.d.ts') ? 'dts' : 'ts').module;
    },
  );

  function isOnlyType(name: string, specifier: string, importer: string, seen: Set<string>): boolean {
    const file = resolve(specifier, importer);
    if (file === undefined || seen.has(`${name} ${file}`)) return false;
    seen.add(`${name} ${file}`);
    const entries = recordOf(file)?.staticExports.flatMap((statement) => statement.entries) ?? [];
    const named = entries.filter(
      ({ exportName }) =>
        (exportName.name ?? (String(exportName.kind) === 'Default' ? 'default' : undefined)) === name,
    );
    if (named.length > 0) {
      return named.every(
        ({ isType, moduleRequest, importName }) =>
          isType ||
          (moduleRequest &&
            importName.name !== null &&
            isOnlyType(importName.name, moduleRequest.value, file, seen)),
      );
    }
    return entries.some(
      ({ importName, moduleRequest }) =>
        String(importName.kind) === 'AllButDefault' &&
        moduleRequest &&
        isOnlyType(name, moduleRequest.value, file, seen),
    );
  }

  return (source, file) => {
    if (!/\bexport\s*\{/.test(source)) return source;
    const { program, module } = parseScript(source, 'module', 'ts');
    const imported = new Map(
      module.staticImports.flatMap(({ moduleRequest, entries }) =>
        entries.map(({ localName, importName }) => [
          localName.value,
          { name: importName.name ?? 'default', from: moduleRequest.value },
        ]),
      ),
    );
    const offsets = program.body.flatMap((statement) => {
      if (statement.type !== 'ExportNamedDeclaration' || statement.exportKind === 'type') return [];
      return statement.specifiers.flatMap(({ local, exportKind, start }) => {
        const name = local.type === 'Identifier' ? local.name : local.value;
        const origin = statement.source ? { name, from: statement.source.value } : imported.get(name);
        return exportKind !== 'type' && origin && isOnlyType(origin.name, origin.from, file, new Set())
          ? [start]
          : [];
      });
    });
    return offsets.reduceRight(
      (text, offset) => `${text.slice(0, offset)}type ${text.slice(offset)}`,
      source,
    );
  };
}
