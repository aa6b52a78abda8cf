import { parse } from 'acorn';

const NOT_MEANING = new Set(['start', 'end', 'raw', 'shorthand']);

/**
 * A script's syntax tree, without what cannot change its meaning: places, spelling, empty statements,
 * and how imports are grouped. The order in which modules run is kept, and so is each version comment.
 */
export function normalise(code, source) {
  const { body } = parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
  const imports = body.filter(({ type }) => type === 'ImportDeclaration');
  const bindings = imports.flatMap(({ source: from, specifiers }) =>
    specifiers.map(({ type, imported, local }) => `${from.value} ${imported?.name ?? type} ${local.name}`),
  );
  // Babel numbers its name for each further import of one helper.
  const unnumbered = (text) => text.replace(/\b_registerDecorators\d+$/, '_registerDecorators');

  // Babel sometimes copies a constant that is a computed key into a variable of its own, just before the class.
  const copies = new Map(
    [...code.matchAll(/^\s*(_\w+) = (\w+);$/gm)]
      .map(([, copy, name]) => [copy, name])
      .filter(([copy]) => !new RegExp(`\\b${copy}\\b`).test(source)),
  );
  const isCopying = (node) =>
    (node?.type === 'VariableDeclaration' &&
      node.declarations.every(({ id, init }) => !init && copies.has(id.name))) ||
    copies.has(node?.expression?.left?.name);

  const strip = (node) => {
    if (Array.isArray(node))
      return node.filter((item) => item?.type !== 'EmptyStatement' && !isCopying(item)).map(strip);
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
      entries.map(([key, value]) => [
        key,
        key === 'name' ? (copies.get(value) ?? unnumbered(value)) : strip(value),
      ]),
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
