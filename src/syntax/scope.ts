import type { Node } from 'oxc-parser';
import { childrenOf } from './parse.ts';

/** A name's declaration: a class, a function, a variable's declarator, an import's specifier or a parameter. */
export interface Binding {
  declaration: Node;
  /** The nodes from the program down to the scope that holds it. */
  scopes: readonly Node[];
}

/**
 * Whether `name` is declared in any scope among `ancestors`, and so is not the global of that name.
 * `node` is the last ancestor's child in which the name is read.
 */
export function isDeclared(name: string, ancestors: readonly Node[], node?: Node): boolean {
  return bindingOf(name, ancestors, node) !== undefined;
}

export function bindingOf(name: string, ancestors: readonly Node[], node?: Node): Binding | undefined {
  for (let depth = ancestors.length - 1; depth >= 0; depth--) {
    const scope = ancestors[depth] as Node;
    const child = ancestors[depth + 1] ?? node;
    // The head of a `switch` is outside the scope of its cases.
    if (scope.type === 'SwitchStatement' && child === scope.discriminant) continue;
    // A function's parameters do not see the variables of its body.
    const isInBody = !isFunction(scope) || child === undefined || child === scope.body;
    const declaration = (isInBody ? hoistedIn(scope).get(name) : undefined) ?? declaredIn(scope).get(name);
    if (declaration) return { declaration, scopes: ancestors.slice(0, depth + 1) };
  }
  return undefined;
}

export interface Use {
  node: Node;
  parent: Node;
  isWritten: boolean;
}

const usesByRoot = new WeakMap<Node, Map<string, Use[]>>();

/** Each identifier called `name` under `root`. One that only names a property is left out. */
export function usesOf(name: string, root: Node): Use[] {
  const known = usesByRoot.get(root);
  if (known) return known.get(name) ?? [];
  const uses = new Map<string, Use[]>();
  const pending = [{ node: root, isTarget: false }];
  for (const { node: parent, isTarget } of pending) {
    for (const node of childrenOf(parent)) {
      const isWritten = isTarget ? isPartOfTarget(node, parent) : isTargetOf(node, parent);
      if (node.type !== 'Identifier') pending.push({ node, isTarget: isWritten });
      else if (!isPropertyName(node, parent))
        (uses.get(node.name) ?? uses.set(node.name, []).get(node.name))?.push({ node, parent, isWritten });
    }
  }
  usesByRoot.set(root, uses);
  return uses.get(name) ?? [];
}

/** Whether a name always has the value of this one declaration. An inner variable of that name counts against it too. */
export function isConstant(name: string, { declaration, scopes }: Binding): boolean {
  const isRedeclared = (parent: Node, node: Node): boolean =>
    parent !== declaration &&
    (parent.type === 'VariableDeclarator' || parent.type === 'FunctionDeclaration') &&
    parent.id === node;
  return !usesOf(name, scopes.at(-1) as Node).some(
    ({ node, parent, isWritten }) => isWritten || isRedeclared(parent, node),
  );
}

/** The names that a declaration, exported or not, gives its scope. */
export function namesDeclaredBy(statement: Node): string[] {
  return declaredBy(statement).flatMap(boundNames);
}

export function isFunction(node: Node): node is Extract<Node, { params: unknown; async: unknown }> {
  return /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression)$/.test(node.type);
}

function isTargetOf(node: Node, parent: Node): boolean {
  if (parent.type === 'VariableDeclarator') return node === parent.id && node.type !== 'Identifier';
  if (parent.type === 'UpdateExpression') return true;
  return /^(?:AssignmentExpression|For(?:In|Of)Statement)$/.test(parent.type) && isLeft(node, parent);
}

function isPartOfTarget(node: Node, parent: Node): boolean {
  if (parent.type === 'Property') return node === parent.value;
  if (parent.type === 'AssignmentPattern') return isLeft(node, parent);
  return /^(?:(?:Object|Array)Pattern|RestElement|TS\w+Expression)$/.test(parent.type);
}

function isLeft(node: Node, parent: Node): boolean {
  return 'left' in parent && parent.left === node;
}

export function isPropertyName(node: Node, parent: Node): boolean {
  if (!('computed' in parent) || parent.computed) return false;
  if (parent.type === 'MemberExpression') return parent.property === node;
  return 'key' in parent && parent.key === node && !(parent.type === 'Property' && parent.value === node);
}

const declaredIn = namesBy((scope) => {
  switch (scope.type) {
    case 'Program':
    case 'StaticBlock':
    case 'BlockStatement':
    case 'TSModuleBlock':
      return scope.body.flatMap(declaredBy);
    case 'SwitchStatement':
      return scope.cases.flatMap((branch) => branch.consequent.flatMap(declaredBy));
    case 'FunctionExpression':
      return [scope, ...scope.params];
    case 'FunctionDeclaration':
    case 'ArrowFunctionExpression':
      return scope.params;
    case 'ClassExpression':
      return [scope];
    case 'CatchClause':
      return scope.param ? [scope.param] : [];
    case 'ForStatement':
      return declaredBy(scope.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(scope.left);
    default:
      return [];
  }
});

const hoistedIn = namesBy((scope) =>
  scope.type === 'Program' || scope.type === 'StaticBlock' || isFunction(scope) ? hoistedFrom(scope) : [],
);

/** Looks a scope's names up once. */
function namesBy(declarationsOf: (scope: Node) => Node[]): (scope: Node) => Map<string, Node> {
  const known = new WeakMap<Node, Map<string, Node>>();
  return (scope) => {
    const names =
      known.get(scope) ??
      new Map(declarationsOf(scope).flatMap((each) => boundNames(each).map((name) => [name, each])));
    known.set(scope, names);
    return names;
  };
}

function declaredBy(statement: Node | null): Node[] {
  switch (statement?.type) {
    case 'VariableDeclaration':
      return statement.declarations;
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return [statement];
    case 'ImportDeclaration':
      return statement.specifiers;
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return declaredBy(statement.declaration);
    default:
      return [];
  }
}

/** The `var` declarations at any depth of a function's own statements. */
function hoistedFrom(node: Node): Node[] {
  return childrenOf(node).flatMap((child) => {
    if (child.type === 'VariableDeclaration') return child.kind === 'var' ? child.declarations : [];
    return /Statement$|^SwitchCase$|^CatchClause$/.test(child.type) ? hoistedFrom(child) : [];
  });
}

function boundNames(node: Node | null): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'VariableDeclarator':
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ClassDeclaration':
    case 'ClassExpression':
      return boundNames(node.id);
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return [node.local.name];
    case 'ObjectPattern':
    case 'ArrayPattern':
      return childrenOf(node).flatMap(boundNames);
    case 'Property':
      return boundNames(node.value);
    case 'AssignmentPattern':
      return boundNames(node.left);
    case 'RestElement':
      return boundNames(node.argument);
    case 'TSParameterProperty':
      return boundNames(node.parameter);
    default:
      return [];
  }
}
