// A class is plain if it cannot be a component, which is so when it cannot descend from LightningElement.
import type { Class, Node, Program } from 'oxc-parser';
import { literalText, offsetsOf, visitAround } from './parse.ts';
import { type Binding, bindingOf, isConstant, isDeclared, isFunction, type Use, usesOf } from './scope.ts';

/** An export of another module. The name `*` stands for anything that the module can reach. */
export interface Origin {
  specifier: string;
  name: string;
}

/** A value is no component if none of these is. Nothing, if it may be one whatever they are. */
export type Ancestry = Origin[] | undefined;

export interface FoundClass {
  node: Class;
  ancestors: readonly Node[];
}

const PLATFORM_CLASS =
  /^(?:(?:HTML|SVG)\w*Element|DOM[A-Z]\w+|(?:Custom|UI|Mouse|Keyboard|Pointer|Focus|Input|Error|Message|Progress)?Event|EventTarget|(?:Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error|(?:Big)?(?:Int|Uint|Float)\d+\w*Array|Array|ArrayBuffer|DataView|(?:Weak)?(?:Map|Set)|WeakRef|Object|Function|Promise|Iterator|RegExp|Date|String|Number|Boolean|URL|URLSearchParams|Blob|File|FormData|Headers|Request|Response|Worker|WebSocket|XMLHttpRequest|AbortController|BroadcastChannel|CSSStyleSheet|AudioWorkletProcessor|(?:Readable|Writable|Transform)Stream|(?:Mutation|Resize|Intersection)Observer)$/;
const GLOBAL_OBJECT = /^(?:globalThis|window|self)$/;
const NO_CONSTRUCTOR = /^(?:Literal|TemplateLiteral|(?:Binary|Unary)Expression)$/;

export function isEngineSpecifier(specifier: string): boolean {
  return specifier === 'lwc' || specifier.startsWith('@lwc/');
}

/** Every class of a script, in source order. */
export function classesIn(program: Program, source: string): FoundClass[] {
  const classes: FoundClass[] = [];
  visitAround(program, offsetsOf(/\bclass\b/g, source), (node, ancestors) => {
    if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression')
      classes.push({ node, ancestors: [...ancestors] });
    return false;
  });
  return classes;
}

export function hasFields({ body }: Class): boolean {
  return body.body.some(({ type }) => type === 'PropertyDefinition');
}

/** `plainImports` are the imports that are known to be no components. */
export function isPlain(ancestry: Ancestry, plainImports: readonly Origin[] = []): boolean {
  const isKnown = ({ specifier, name }: Origin): boolean =>
    plainImports.some((known) => known.specifier === specifier && known.name === name);
  return ancestry?.every(isKnown) ?? false;
}

/** The imports on which it depends whether the fields of these classes are a component's. */
export function undecidedParents(classes: FoundClass[]): Origin[] {
  return classes.flatMap(({ node, ancestors }) => (hasFields(node) && ancestryOf(node, ancestors)) || []);
}

/** `ancestors` lead from the program to the value. */
export function ancestryOf(value: Node, ancestors: readonly Node[], seen: readonly Node[] = []): Ancestry {
  if (seen.includes(value)) return undefined;
  const of = (inner: Node): Ancestry => ancestryOf(inner, [...ancestors, value], [...seen, value]);
  switch (value.type) {
    case 'ClassDeclaration':
    case 'ClassExpression':
      return usesEngineDecorators(value, ancestors)
        ? undefined
        : value.superClass
          ? of(value.superClass)
          : [];
    case 'Identifier':
      return ancestryOfName(value.name, ancestors, [...seen, value]);
    case 'MemberExpression':
      return ancestryOfMember(value, ancestors);
    case 'ConditionalExpression':
      return allOf([of(value.consequent), of(value.alternate)]);
    case 'CallExpression':
      // A mixin can reach whatever its module can, and whatever it is given.
      return allOf([reachOf(value.callee, ancestors), ...value.arguments.map(of)]);
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
      return of(value.expression);
    default:
      return NO_CONSTRUCTOR.test(value.type) ? [] : undefined;
  }
}

export function ancestryOfName(
  name: string,
  ancestors: readonly Node[],
  seen: readonly Node[] = [],
): Ancestry {
  const binding = bindingOf(name, ancestors);
  if (!binding) return PLATFORM_CLASS.test(name) ? [] : undefined;
  const { declaration, scopes } = binding;
  if (declaration.type.startsWith('Import')) return originOf(binding);
  const value = valueOf(name, binding);
  const ancestry =
    value && (isFunction(value) ? ancestryOfFunction(name, value, binding) : ancestryOf(value, scopes, seen));
  return ancestry && isConstant(name, binding) ? ancestry : undefined;
}

/** What a declaration gives a name, unless that comes from a parameter or a pattern. */
export function valueOf(name: string, { declaration }: Binding): Node | undefined {
  if (declaration.type !== 'VariableDeclarator')
    return /^(?:Class|Function)/.test(declaration.type) ? declaration : undefined;
  return (
    (declaration.id.type === 'Identifier' && declaration.id.name === name && declaration.init) || undefined
  );
}

/** A function becomes a component only when some code gives it a parent, as a class that is lowered to ES5 does. */
function ancestryOfFunction(name: string, value: Node, { declaration, scopes }: Binding): Ancestry {
  const keepsPrototype = ({ node, parent }: Use): boolean => {
    if (parent.type === 'CallExpression' || parent.type === 'NewExpression') return parent.callee === node;
    if (parent.type === 'MemberExpression')
      return parent.property.type === 'Identifier' && !parent.computed && !/proto/.test(parent.property.name);
    return parent === declaration || parent.type.startsWith('Export');
  };
  const isConstructor = value.type !== 'ArrowFunctionExpression' && !('async' in value && value.async);
  if (!isConstructor || usesOf(name, scopes.at(-1) as Node).every(keepsPrototype)) return [];
  return scopes.length === 1 ? everyImportOf(scopes[0] as Program) : undefined;
}

function ancestryOfMember(
  { object, property, computed }: Extract<Node, { type: 'MemberExpression' }>,
  ancestors: readonly Node[],
): Ancestry {
  const key = !computed && property.type === 'Identifier' ? property.name : literalText(property);
  if (object.type !== 'Identifier' || key === undefined) return reachOf(object, ancestors);
  const binding = bindingOf(object.name, ancestors);
  if (!binding) return GLOBAL_OBJECT.test(object.name) && PLATFORM_CLASS.test(key) ? [] : undefined;
  return binding.declaration.type === 'ImportNamespaceSpecifier'
    ? originOf(binding, key)
    : reachOf(object, ancestors);
}

/** For a value that may hold or return anything that the module which made it can reach. */
function reachOf(value: Node, ancestors: readonly Node[]): Ancestry {
  if (value.type === 'MemberExpression') return reachOf(value.object, ancestors);
  const binding = value.type === 'Identifier' ? bindingOf(value.name, ancestors) : undefined;
  if (binding?.declaration.type.startsWith('Import')) return originOf(binding, '*');
  const isOwnFunction =
    value.type === 'Identifier' &&
    binding?.scopes.length === 1 &&
    isFunction(valueOf(value.name, binding) ?? value) &&
    isConstant(value.name, binding);
  return isOwnFunction ? everyImportOf(ancestors[0] as Program) : undefined;
}

function originOf({ declaration, scopes }: Binding, member?: string): Ancestry {
  const statement = (scopes[0] as Program).body.find(
    ({ start, end }) => start <= declaration.start && declaration.end <= end,
  );
  if (statement?.type !== 'ImportDeclaration' || isEngineSpecifier(statement.source.value)) return undefined;
  const imported =
    declaration.type === 'ImportSpecifier'
      ? exportNameOf(declaration.imported)
      : declaration.type === 'ImportDefaultSpecifier'
        ? 'default'
        : '*';
  return [{ specifier: statement.source.value, name: member ?? imported }];
}

export function exportNameOf(name: Node): string {
  return name.type === 'Identifier' ? name.name : (literalText(name) ?? '');
}

function everyImportOf({ body }: Program): Ancestry {
  const specifiers = body.flatMap((statement) =>
    statement.type === 'ImportDeclaration' && statement.importKind !== 'type' ? [statement.source.value] : [],
  );
  return specifiers.some(isEngineSpecifier)
    ? undefined
    : specifiers.map((specifier) => ({ specifier, name: '*' }));
}

function allOf(parts: Ancestry[]): Ancestry {
  return parts.includes(undefined) ? undefined : parts.flatMap((part) => part ?? []);
}

/** Such a class is for LWC's compiler to judge, even if it has forgotten its parent or its import. */
export function usesEngineDecorators({ body }: Class, ancestors: readonly Node[]): boolean {
  return body.body.some(
    (member) =>
      'decorators' in member && member.decorators.some((each) => isEngineDecorator(each, ancestors)),
  );
}

export function isEngineDecorator(
  { expression }: Extract<Node, { type: 'Decorator' }>,
  ancestors: readonly Node[],
): boolean {
  const callee = expression.type === 'CallExpression' ? expression.callee : expression;
  if (callee.type !== 'Identifier') return false;
  return (
    isEngineImport(callee.name, ancestors) ||
    (/^(?:api|track|wire)$/.test(callee.name) && !isDeclared(callee.name, ancestors))
  );
}

export function isEngineImport(name: string, ancestors: readonly Node[]): boolean {
  const binding = bindingOf(name, ancestors);
  return binding !== undefined && binding.declaration.type.startsWith('Import') && !originOf(binding);
}
