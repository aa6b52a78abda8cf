import { parse } from 'acorn';

const NOT_MEANING = new Set(['start', 'end', 'raw', 'shorthand']);

/**
 * A script's syntax tree, without what cannot change its meaning: places, spelling, empty statements,
 * and how imports are grouped. The order in which modules run is kept, and so is each version comment.
 */
export function normalise(code) {
  const { body } = parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
  const imports = body.filter(({ type }) => type === 'ImportDeclaration');
  const bindings = imports.flatMap(({ source, specifiers }) =>
    specifiers.map(({ type, imported, local }) => `${source.value} ${imported?.name ?? type} ${local.name}`),
  );
  // Babel numbers its name for each further import of one helper.
  const unnumbered = (text) => text.replace(/\b_registerDecorators\d+$/, '_registerDecorators');

  const strip = (node) => {
    if (Array.isArray(node)) return node.filter((item) => item?.type !== 'EmptyStatement').map(strip);
    if (typeof node !== 'object' || node === null || node instanceof RegExp) return node;
    // A key is the same key with or without quotes.
    if (node.type === 'Property' && !node.computed) node.key = String(node.key.name ?? node.key.value);
    const entries = Object.entries(node).filter(
      ([key]) => !NOT_MEANING.has(key) || node.cooked !== undefined,
    );
    if (node.type === 'ClassBody')
      entries.push([
        'version',
        /\/\*LWC compiler v[\d.]+\*\/\s*\}$/
          .exec(code.slice(node.start, node.end))?.[0]
          .replace(/\s+\}/, '}'),
      ]);
    return Object.fromEntries(
      entries.map(([key, value]) => [key, key === 'name' ? unnumbered(value) : strip(value)]),
    );
  };
  return {
    runs: [...new Set(body.flatMap(({ source }) => source?.value ?? []))],
    bindings: [...new Set(bindings.map(unnumbered))].toSorted(),
    defaultName: body.map(defaultNameOf).find(Boolean),
    body: strip(
      body
        .filter((statement) => !imports.includes(statement))
        .flatMap((statement) => (defaultNameOf(statement) ? (statement.declaration ?? []) : statement)),
    ),
  };
}

/** `export default class A {}` is `class A {}` and `export { A as default }`. */
function defaultNameOf({ type, declaration, specifiers, source }) {
  if (type === 'ExportDefaultDeclaration')
    return declaration.type === 'ClassDeclaration' ? declaration.id?.name : undefined;
  const isOnlyDefault =
    type === 'ExportNamedDeclaration' &&
    !source &&
    specifiers.length === 1 &&
    specifiers[0].exported.name === 'default';
  return isOnlyDefault ? specifiers[0].local.name : undefined;
}
