import type MagicString from 'magic-string';
import type { Node, Program } from 'oxc-parser';
import { literalText, offsetsOf, visitAround } from '../../syntax/parse.ts';

/** An import in compiled code. */
export interface Request {
  specifier: string;
  /** The whole statement, or the call of a dynamic import. */
  node: Extract<Node, { source: unknown }>;
  literal: Node;
  isDynamic: boolean;
  /** Its attributes, if it has any. */
  attributes: Record<string, string> | undefined;
}

/** The imports whose specifiers are known. The static ones come first, in their order. */
export function requestsIn(program: Program, code: string): Request[] {
  const requests: Request[] = [];
  const add = (node: Node): boolean => {
    const specifier = 'source' in node && node.source ? literalText(node.source) : undefined;
    if (specifier === undefined || !('source' in node) || !node.source) return false;
    const isDynamic = node.type === 'ImportExpression';
    requests.push({ specifier, node, literal: node.source, isDynamic, attributes: attributesOf(node) });
    return false;
  };
  for (const statement of program.body) add(statement);
  const calls = offsetsOf(/\bimport\s*[(/]/g, code);
  if (calls.length > 0) visitAround(program, calls, (node) => node.type === 'ImportExpression' && add(node));
  return requests;
}

/** Makes an import lead to a URL. Whatever the file is, that gives a script, so the attributes go. */
export function redirect(
  { node, literal, isDynamic, attributes }: Request,
  url: string,
  edited: MagicString,
): void {
  const text = JSON.stringify(url);
  if (attributes && isDynamic) edited.update(node.start, node.end, `import(${text})`);
  else edited.update(literal.start, attributes ? node.end : literal.end, attributes ? `${text};` : text);
}

function attributesOf(node: Node): Record<string, string> | undefined {
  if (node.type === 'ImportExpression')
    return node.options ? textsOf(propertiesOf(propertiesOf(node.options)[0]?.value)) : undefined;
  return 'attributes' in node && Array.isArray(node.attributes) && node.attributes.length > 0
    ? textsOf(node.attributes as { key: Node; value: Node }[])
    : undefined;
}

function propertiesOf(node: Node | undefined): { key: Node; value: Node }[] {
  return node?.type === 'ObjectExpression' ? node.properties.filter((each) => each.type === 'Property') : [];
}

function textsOf(pairs: { key: Node; value: Node }[]): Record<string, string> {
  return Object.fromEntries(
    pairs.map(({ key, value }) => [
      key.type === 'Identifier' ? key.name : literalText(key),
      literalText(value) ?? '',
    ]),
  ) as Record<string, string>;
}
