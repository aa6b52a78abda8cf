import type { Node } from 'oxc-parser';
import { childrenOf } from './parse.ts';

/** Whether `name` is declared in any scope among `ancestors`, and so is not the global of that name. */
export function isDeclared(name: string, ancestors: readonly Node[]): boolean {
  return ancestors.some((scope) => namesIn(scope).has(name));
}

const namesByScope = new WeakMap<Node, Set<string>>();

function namesIn(scope: Node): Set<string> {
  const names = namesByScope.get(scope) ?? new Set(bindingsOf(scope).flatMap(boundNames));
  namesByScope.set(scope, names);
  return names;
}

function bindingsOf(scope: Node): (Node | null)[] {
  switch (scope.type) {
    case 'Program':
    case 'StaticBlock':
      return [...scope.body.flatMap(declaredBy), ...hoistedFrom(scope)];
    case 'BlockStatement':
      return scope.body.flatMap(declaredBy);
    case 'SwitchStatement':
      return scope.cases.flatMap((branch) => branch.consequent.flatMap(declaredBy));
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return [scope.id, ...scope.params, ...hoistedFrom(scope)];
    case 'ClassExpression':
      return [scope.id];
    case 'CatchClause':
      return [scope.param];
    case 'ForStatement':
      return declaredBy(scope.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(scope.left);
    default:
      return [];
  }
}

function declaredBy(statement: Node | null): (Node | null)[] {
  switch (statement?.type) {
    case 'VariableDeclaration':
      return statement.declarations.map((declaration) => declaration.id);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return [statement.id];
    case 'ImportDeclaration':
      return statement.specifiers.map((specifier) => specifier.local);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return declaredBy(statement.declaration);
    default:
      return [];
  }
}

/** The `var` declarations at any depth of a function's own statements. */
function hoistedFrom(node: Node): (Node | null)[] {
  return childrenOf(node).flatMap((child) => {
    if (child.type === 'VariableDeclaration') return child.kind === 'var' ? declaredBy(child) : [];
    return /Statement$|^SwitchCase$|^CatchClause$/.test(child.type) ? hoistedFrom(child) : [];
  });
}

function boundNames(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
    case 'ArrayPattern':
      return childrenOf(pattern).flatMap(boundNames);
    case 'Property':
      return boundNames(pattern.value);
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'RestElement':
      return boundNames(pattern.argument);
    default:
      return [];
  }
}
