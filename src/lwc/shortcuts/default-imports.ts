import type { ParseResult } from 'oxc-parser';
import { parseScript } from '../../syntax/parse.ts';
import { exportNameOf } from '../../syntax/plain-classes.ts';

/** `import local from 'specifier'`, and nothing else in that statement. */
export interface DefaultImport {
  local: string;
  specifier: string;
}

/** The default imports that could as well be constants at the top of the module. */
export function constantLikeImports({ program, module }: ParseResult): DefaultImport[] {
  const exported = new Set(
    program.body.flatMap((statement) =>
      statement.type === 'ExportNamedDeclaration' && !statement.source
        ? statement.specifiers.map(({ local }) => exportNameOf(local))
        : [],
    ),
  );
  // In a cycle, an exported function can be called, and an exported import read, before the module's constants exist.
  const exportsFunction = program.body.some((statement) =>
    'declaration' in statement
      ? statement.declaration?.type === 'FunctionDeclaration'
      : statement.type === 'FunctionDeclaration' && exported.has(statement.id?.name ?? ''),
  );
  if (exportsFunction || program.hashbang) return [];
  return module.staticImports.flatMap(({ entries: [only, ...others], moduleRequest }) =>
    only &&
    others.length === 0 &&
    String(only.importName.kind) === 'Default' &&
    !exported.has(only.localName.value)
      ? [{ local: only.localName.value, specifier: moduleRequest.value }]
      : [],
  );
}

/** Where compiled code has each statement that imports one name and no other, by that name. */
export function locateImports(code: string): Map<string, { start: number; end: number }> {
  return new Map(
    parseScript(code).module.staticImports.flatMap(({ start, end, entries: [only, another] }) =>
      only && !another ? [[only.localName.value, { start, end }]] : [],
    ),
  );
}
