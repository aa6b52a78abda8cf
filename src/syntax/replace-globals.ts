import MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import { literalPattern } from '../files/globs.ts';
import { literalText, offsetsOf, parseAnyScript, visitAround } from './parse.ts';
import { isDeclared } from './scope.ts';

/**
 * Replaces reads of dotted global names, such as `process.env.NODE_ENV`, with code. Strings, comments,
 * assignment targets and local variables of the same name are left alone.
 */
export function replaceGlobals(source: string, values: ReadonlyMap<string, string>): MagicString {
  const edited = new MagicString(source);
  const offsets = offsetsOf(telltalePattern(values), source);
  visitAround(parseAnyScript(source).program, offsets, (node, ancestors) => {
    const name = dottedName(node);
    const value = name === undefined ? undefined : values.get(name);
    const parent = ancestors.at(-1);
    if (name === undefined || value === undefined || !parent) return false;
    if (!isRead(node, parent, ancestors.at(-2)) || isDeclared(name.split('.', 1)[0] ?? name, ancestors))
      return false;
    const key = parent.type === 'Property' && parent.shorthand ? `${name}: ` : '';
    edited.overwrite(node.start, node.end, key + fitted(value, node, ancestors));
    return true;
  });
  return edited;
}

/** Matches the last word of each name, which any source that reads the name must contain. */
export function telltalePattern(values: ReadonlyMap<string, string>): RegExp {
  const words = [...values.keys()].map((name) => literalPattern(name.slice(name.lastIndexOf('.') + 1)));
  return new RegExp(`(?<![\\w$])(?:${words.join('|')})(?![\\w$])`, 'g');
}

function dottedName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (node.type !== 'MemberExpression') return undefined;
  const { computed, property } = node;
  const key = !computed && property.type === 'Identifier' ? property.name : literalText(property);
  const object = key === undefined || key.includes('.') ? undefined : dottedName(node.object);
  return object === undefined ? undefined : `${object}.${key}`;
}

function isRead(node: Node, parent: Node, grandparent: Node | undefined): boolean {
  switch (parent.type) {
    case 'MemberExpression':
      return parent.computed || node === parent.object;
    case 'Property':
      if (node === parent.key && !parent.shorthand) return parent.computed;
      return node === parent.value && grandparent?.type === 'ObjectExpression';
    case 'MethodDefinition':
    case 'PropertyDefinition':
    case 'AccessorProperty':
      return parent.computed || node !== parent.key;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return node !== parent.left;
    case 'UnaryExpression':
      return parent.operator !== 'delete';
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
    case 'MetaProperty':
    case 'LabeledStatement':
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'ImportSpecifier':
    case 'ImportAttribute':
    case 'ExportSpecifier':
    case 'ExportAllDeclaration':
      return false;
    default:
      return true;
  }
}

const NEEDS_NO_BRACKETS = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[A-Za-z_$][\w$.]*)$/;

function fitted(value: string, node: Node, ancestors: readonly Node[]): string {
  if (NEEDS_NO_BRACKETS.test(value)) return value;
  // Without a semicolon before it, an opening bracket would call the previous statement.
  const index = ancestors.findLastIndex((ancestor) => ancestor.type === 'ExpressionStatement');
  const inList = /^(?:Program|BlockStatement|StaticBlock|SwitchCase)$/.test(ancestors[index - 1]?.type ?? '');
  return `${inList && ancestors[index]?.start === node.start ? ';' : ''}(${value})`;
}
