import type { ParseResult } from 'oxc-parser';

/** `import local from 'specifier'`, and nothing else in that statement. */
export interface DefaultImport {
  local: string;
  specifier: string;
}

/** The default imports that could as well be constants at the top of the module. */
export function constantLikeImports({ program, module }: ParseResult): DefaultImport[] {
  const exported = new Set(
    module.staticExports.flatMap(({ entries }) => entries.map(({ localName }) => localName.name)),
  );
  // In a cycle, an exported function can be called before its module's constants exist.
  const exportsFunction = program.body.some((statement) =>
    'declaration' in statement
      ? statement.declaration?.type === 'FunctionDeclaration'
      : statement.type === 'FunctionDeclaration' && exported.has(statement.id?.name ?? ''),
  );
  if (exportsFunction || program.hashbang) return [];
  return module.staticImports.flatMap(({ entries: [only, ...others], moduleRequest }) =>
    only && others.length === 0 && String(only.importName.kind) === 'Default'
      ? [{ local: only.localName.value, specifier: moduleRequest.value }]
      : [],
  );
}

/** Finds each statement in the compiled code. One that is not in exactly one place is left out. */
export function locateImports(
  code: string,
  imports: DefaultImport[],
): (DefaultImport & { start: number; end: number })[] {
  const places = new Map<string, RegExpExecArray[]>();
  for (const match of code.matchAll(/\bimport\s+([^\s{*]+)\s+from\s*(['"])(.*?)\2(?!\s*with\b)/g)) {
    const key = `${match[1]} ${match[3]}`;
    places.set(key, [...(places.get(key) ?? []), match]);
  }
  return imports.flatMap((each) => {
    const [match, another] = places.get(`${each.local} ${each.specifier}`) ?? [];
    return match && !another ? [{ ...each, start: match.index, end: match.index + match[0].length }] : [];
  });
}
