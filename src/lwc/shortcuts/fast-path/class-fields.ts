import type { Class, MethodDefinition, Node, PropertyDefinition } from 'oxc-parser';
import { childrenOf, offsetsOf, visitAround } from '../../../syntax/parse.ts';
import { isDeclared } from '../../../syntax/scope.ts';
import { ensure, type Script } from './script.ts';

/**
 * Turns class fields into assignments, as LWC does so that they reach its reactive setters. Instance
 * fields move into the constructor, and static ones to just after the class.
 */
export function assignFields(node: Class, ancestors: readonly Node[], script: Script): void {
  const fields = node.body.body.filter(
    (element): element is PropertyDefinition => element.type === 'PropertyDefinition',
  );
  // Beside fields, the official compiler evaluates computed keys before the class. For a constant, that is all one.
  for (const element of fields.length > 0 ? node.body.body : []) {
    if (!('computed' in element) || !element.computed) continue;
    const isKnown =
      element.key.type === 'Identifier' && isModuleConstant(element.key.name, [...ancestors, node], script);
    // In an expression there is no place before the class, and the official compiler builds one.
    ensure(
      isKnown &&
        node.type === 'ClassDeclaration' &&
        node.id &&
        (element.static || element.type === 'MethodDefinition'),
      'a computed key beside fields',
    );
  }
  for (const { key, value } of fields) {
    ensure(key.type === 'Identifier' && key.name !== '__proto__', 'a field with an unusual key');
    ensure(
      !value ||
        !contains(
          value,
          /\b(?:class|new)\b/g,
          script,
          (inner) =>
            inner.type === 'ClassExpression' || inner.type === 'ClassDeclaration' || isNewTarget(inner),
        ),
      'a class or new.target in a field',
    );
  }
  assignInstanceFields(
    node,
    fields.filter((field) => !field.static),
    script,
  );
  assignStaticFields(
    node,
    fields.filter((field) => field.static),
    script,
  );
}

function assignInstanceFields(node: Class, fields: PropertyDefinition[], script: Script): void {
  if (fields.length === 0) return;
  const { edited } = script;
  const constructor = node.body.body.find(
    (element): element is MethodDefinition =>
      element.type === 'MethodDefinition' && element.kind === 'constructor',
  );
  const used = fields.flatMap(({ value }) => (value ? variablesIn(value) : []));
  if (constructor) {
    const scopes = [constructor.value, constructor.value.body].filter((scope) => scope !== null);
    ensure(!used.some((name) => isDeclared(name, scopes)), "a field that uses a name of the constructor's");
    const start = startOfFields(node, constructor, script);
    edited.appendLeft(start, script.source[start - 1] === ';' || !node.superClass ? '' : ';');
    for (const field of fields) moveField(field, 'this', start, script);
    return;
  }
  ensure(!used.includes('args'), 'a field that uses the name args');
  // The constructor opens at the brace, and the fields gather behind it.
  const start = node.body.start + 1;
  edited.appendLeft(start, node.superClass ? ' constructor(...args) { super(...args);' : ' constructor() {');
  for (const [index, field] of fields.entries())
    moveField(field, 'this', start, script, index === fields.length - 1 ? ' }' : '');
}

/** Just after the one plain call to `super()`, or at the top if the class has no parent. */
function startOfFields(node: Class, { value }: MethodDefinition, script: Script): number {
  ensure(
    value.body && !value.body.body.some((statement) => 'directive' in statement && statement.directive),
    'a directive in a constructor',
  );
  if (!node.superClass) return value.body.start + 1;
  const call = value.body.body.find(
    (statement) => statement.type === 'ExpressionStatement' && isSuperCall(statement.expression),
  );
  ensure(call?.type === 'ExpressionStatement', 'no plain call to super()');
  ensure(
    !contains(value, /\bsuper\b/g, script, (inner) => isSuperCall(inner) && inner !== call.expression),
    'several calls to super()',
  );
  return call.end;
}

function assignStaticFields(node: Class, fields: PropertyDefinition[], script: Script): void {
  if (fields.length === 0) return;
  const name = node.type === 'ClassDeclaration' ? node.id?.name : undefined;
  ensure(name, 'static fields in a class with no declared name');
  for (const field of fields) {
    // Outside the class, these would mean something else.
    const { key, value } = field;
    ensure(!value || !variablesIn(value).includes(name), 'a static field that names its class');
    ensure(
      !value ||
        !contains(
          value,
          /\b(?:this|super)\b/g,
          script,
          (inner) => inner.type === 'ThisExpression' || inner.type === 'Super',
        ),
      'this in a static field',
    );
    ensure(
      key.type !== 'Identifier' || !/^(?:name|length)$/.test(key.name),
      'a static field that is read-only',
    );
    moveField(field, name, node.end, script);
  }
}

function moveField(
  field: PropertyDefinition,
  owner: string,
  target: number,
  { source, edited }: Script,
  after = '',
): void {
  const [start, end] = spanOf(field, source);
  edited.remove(field.start, start).remove(end, field.end);
  edited.prependRight(start, field.computed ? ` ${owner}` : ` ${owner}.`);
  edited.appendLeft(end, (field.value ? (source[end - 1] === ';' ? '' : ';') : ' = void 0;') + after);
  // A field that stands where it belongs would be passed by those that move there after it.
  ensure(target !== start, 'a field that touches the brace');
  edited.move(start, end, target);
}

/** The part of a field that moves: its key, and its value if it has one. */
export function spanOf(
  { key, value, computed, end }: PropertyDefinition,
  source: string,
): [start: number, end: number] {
  ensure(
    !computed || (source[key.start - 1] === '[' && source[key.end] === ']'),
    'a computed key with more in its brackets',
  );
  return [key.start - Number(computed), value ? end : key.end + Number(computed)];
}

function isModuleConstant(name: string, ancestors: readonly Node[], { program }: Script): boolean {
  const declares = (statement: Node | null): boolean => {
    if (statement?.type === 'ExportNamedDeclaration') return declares(statement.declaration);
    if (statement?.type === 'ImportDeclaration')
      return statement.specifiers.some(({ local }) => local.name === name);
    return (
      statement?.type === 'VariableDeclaration' &&
      statement.kind === 'const' &&
      statement.declarations.some(({ id }) => id.type === 'Identifier' && id.name === name)
    );
  };
  return program.body.some(declares) && !isDeclared(name, ancestors.slice(1));
}

function contains(node: Node, word: RegExp, { source }: Script, matches: (inner: Node) => boolean): boolean {
  let found = false;
  const offsets = offsetsOf(word, source.slice(node.start, node.end)).map((offset) => offset + node.start);
  if (offsets.length > 0) visitAround(node, offsets, (inner) => (found ||= matches(inner)));
  return found;
}

/** The names that an expression may read as variables. */
function variablesIn(node: Node): string[] {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'MemberExpression' && !node.computed) return variablesIn(node.object);
  if (node.type === 'Property' && !node.computed) return variablesIn(node.value);
  return childrenOf(node).flatMap(variablesIn);
}

function isSuperCall(node: Node): boolean {
  return node.type === 'CallExpression' && node.callee.type === 'Super';
}

function isNewTarget(node: Node): boolean {
  return node.type === 'MetaProperty' && node.meta.name === 'new';
}
