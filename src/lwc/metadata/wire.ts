import type { CallExpression, Node, Program } from 'oxc-parser';
import { literalText } from '../../syntax/parse.ts';
import type { WireTarget } from './types.ts';

type StaticValue = NonNullable<WireTarget['static']>[string];

/** The adapter and config of a `@wire(adapter, config)` call. */
export function describeWire(
  call: CallExpression,
  program: Program,
): Pick<WireTarget, 'adapter' | 'params' | 'static'> {
  const [first, config] = call.arguments;
  const root = first?.type === 'MemberExpression' ? first.object : first;
  const reference = root?.type === 'Identifier' ? moduleOf(root.name, program) : undefined;
  const adapter =
    root?.type === 'Identifier' ? { adapter: { name: root.name, ...(reference && { reference }) } } : {};
  if (config?.type !== 'ObjectExpression') return adapter;

  const params: [string, string][] = [];
  const fixed: [string, StaticValue][] = [];
  for (const property of config.properties) {
    if (property.type !== 'Property' || property.computed) continue;
    const key = property.key.type === 'Identifier' ? property.key.name : literalText(property.key);
    const text = property.value.type === 'Literal' ? literalText(property.value) : undefined;
    if (key === undefined) continue;
    if (text?.startsWith('$')) params.push([key, text.slice(1)]);
    else fixed.push([key, describeValue(property.value, program)]);
  }
  return { ...adapter, params: Object.fromEntries(params), static: Object.fromEntries(fixed) };
}

function describeValue(node: Node | null, program: Program): StaticValue {
  if (node?.type === 'Literal' && typeof node.value !== 'object')
    return { type: typeof node.value, value: node.value };
  if (node?.type === 'ArrayExpression') {
    return { type: 'array', value: node.elements.map((element) => describeValue(element, program).value) };
  }
  const reference = node?.type === 'Identifier' ? moduleOf(node.name, program) : undefined;
  return reference ? { type: 'module', value: reference } : { type: 'unresolved' };
}

function moduleOf(binding: string, { body }: Program): string | undefined {
  return body
    .filter((statement) => statement.type === 'ImportDeclaration')
    .find(({ specifiers }) => specifiers.some(({ local }) => local.name === binding))?.source.value;
}
