import type { Node, Program } from 'oxc-parser';
import { exportNameOf } from '../../../syntax/plain-classes.ts';

const NOT_MEANING = new Set(['start', 'end', 'raw', 'shorthand']);

/**
 * The syntax tree of `code`, which was compiled from `source`, without what cannot change its meaning: places, spelling,
 * empty statements, and how imports are grouped. The order in which modules run is kept, and so is each version comment.
 */
export function meaningOf({ body }: Program, code: string, source: string): unknown {
  const bindings = body.flatMap((statement) =>
    statement.type === 'ImportDeclaration'
      ? statement.specifiers.map((each) => {
          const imported = each.type === 'ImportSpecifier' ? exportNameOf(each.imported) : each.type;
          return `${statement.source.value} ${imported} ${unnumbered(each.local.name)}`;
        })
      : [],
  );
  const statements = body.flatMap((statement): Node[] => {
    if (statement.type === 'ImportDeclaration') return [];
    if (!defaultNameOf(statement)) return [statement];
    return statement.type === 'ExportDefaultDeclaration' ? [statement.declaration] : [];
  });
  return {
    runs: [...new Set(body.flatMap((statement) => ('source' in statement && statement.source?.value) || []))],
    bindings: [...new Set(bindings)].toSorted(),
    defaultName: body.map(defaultNameOf).find(Boolean),
    body: strip(statements, code, copiesIn(code, source)),
  };
}

/** Babel numbers its name for each further import of one helper. */
function unnumbered(name: string): string {
  return name.replace(/^_registerDecorators\d+$/, '_registerDecorators');
}

/** Babel sometimes copies a constant that is a computed key into a variable of its own, just before the class. */
function copiesIn(code: string, source: string): Map<string, string> {
  return new Map(
    [...code.matchAll(/^\s*(_\w+) = (\w+);$/gm)]
      .map(([, copy = '', name = '']) => [copy, name] as const)
      .filter(([copy]) => !new RegExp(`\\b${copy}\\b`).test(source)),
  );
}

function isIdle(node: Node | null, copies: Map<string, string>): boolean {
  const isCopy = (target: Node): boolean => target.type === 'Identifier' && copies.has(target.name);
  switch (node?.type) {
    case 'VariableDeclaration':
      return node.declarations.every(({ id, init }) => !init && isCopy(id));
    case 'ExpressionStatement':
      return node.expression.type === 'AssignmentExpression' && isCopy(node.expression.left);
    default:
      return node?.type === 'EmptyStatement';
  }
}

function strip(value: unknown, code: string, copies: Map<string, string>): unknown {
  if (Array.isArray(value))
    return value
      .filter((item: Node | null) => !isIdle(item, copies))
      .map((item) => strip(item, code, copies));
  if (typeof value === 'bigint' || value instanceof RegExp) return String(value);
  if (typeof value !== 'object' || value === null) return value;

  const node = value as Node;
  const stripped: Record<string, unknown> = {};
  for (const key in node)
    if (!NOT_MEANING.has(key) || 'cooked' in node)
      stripped[key] = strip(node[key as keyof Node], code, copies);
  if (node.type === 'Identifier') stripped['name'] = copies.get(node.name) ?? unnumbered(node.name);
  // A key is no variable, and it is the same key with or without quotes.
  else if (node.type === 'Property' && !node.computed)
    stripped['key'] =
      node.key.type === 'Literal' ? String(node.key.value) : (node.key as { name: string }).name;
  else if (node.type === 'MemberExpression' && !node.computed)
    stripped['property'] = `${node.property.type} ${node.property.name}`;
  else if (node.type === 'ExportSpecifier') stripped['exported'] = exportNameOf(node.exported);
  else if (node.type === 'ClassBody')
    stripped['version'] = /(\/\*LWC compiler v[^*]+\*\/)\s*\}$/.exec(code.slice(node.start, node.end))?.[1];
  return stripped;
}

/** `export default class A {}` is `class A {}` and `export { A as default }`. */
function defaultNameOf(statement: Node): string | undefined {
  if (statement.type === 'ExportDefaultDeclaration')
    return statement.declaration.type === 'ClassDeclaration' ? statement.declaration.id?.name : undefined;
  const [only, another] =
    statement.type === 'ExportNamedDeclaration' && !statement.source ? statement.specifiers : [];
  return only && !another && exportNameOf(only.exported) === 'default' ? exportNameOf(only.local) : undefined;
}
