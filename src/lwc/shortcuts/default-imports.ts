import type { ParseResult } from 'oxc-parser';
import { once } from '../../memo/remember.ts';
import { parseScript } from '../../syntax/parse.ts';
import { exportNameOf } from '../../syntax/plain-classes.ts';
import { onlyPlaceOf } from '../../text/only-place.ts';

interface Span {
  start: number;
  end: number;
}

/** `import local from 'specifier'` or the same in braces, and nothing else in that statement. */
export interface DefaultImport extends Span {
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
  return module.staticImports.flatMap(({ entries: [only, ...others], moduleRequest, start, end }) =>
    only &&
    others.length === 0 &&
    (String(only.importName.kind) === 'Default' || only.importName.name === 'default') &&
    !exported.has(only.localName.value)
      ? [{ local: only.localName.value, specifier: moduleRequest.value, start, end }]
      : [],
  );
}

/** Tells where an import of `source` is in its compiled `code`. */
export function importLocator(source: string, code: string): (written: DefaultImport) => Span | undefined {
  const parsed = once(() => locateImports(code));
  return ({ local, start, end }) => {
    const statement = source.slice(start, end);
    // No comment or string of the source has this text, and a compiler makes none up. So there is no need to parse.
    const found = onlyPlaceOf(statement, source) === start ? onlyPlaceOf(statement, code) : undefined;
    return found === undefined ? parsed().get(local) : { start: found, end: found + statement.length };
  };
}

/** Where compiled code has each statement that imports one name and no other, by that name. */
function locateImports(code: string): Map<string, Span> {
  return new Map(
    parseScript(code).module.staticImports.flatMap(({ start, end, entries: [only, another] }) =>
      only && !another ? [[only.localName.value, { start, end }]] : [],
    ),
  );
}
