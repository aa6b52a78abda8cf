import type { Node } from 'oxc-parser';
import {
  type Bindings,
  childSite,
  immediateCallOf,
  type NameSite,
  parentSite,
  type Site,
} from './bindings.ts';
import { BrowserValues, goesOn } from './browser-values.ts';
import { isFunction } from './scope.ts';

// Callers are followed this far up. Past that, a function counts as called.
const MOST_CALLERS_DEEP = 12;

/** Tells the code of a script that a browser runs from the code that a test of the platform or a `try` protects. */
export class Guards {
  readonly values: BrowserValues;
  readonly #bindings: Bindings;
  readonly #guardedFunctions = new Map<Node, boolean>();
  readonly #firstExits = new Map<Node, number>();

  constructor(bindings: Bindings, isCommonJs: boolean) {
    this.#bindings = bindings;
    this.values = new BrowserValues(bindings, isCommonJs);
  }

  /** Whether a browser never gets here, or catches what is thrown here. */
  protect(start: Site, depth = 0): boolean {
    let isSameCall = true;
    for (let site = start, parent; (parent = parentSite(site)); site = parent) {
      const { node } = parent;
      if (isSameCall && node.type === 'TryStatement' && node.handler && site.node === node.block) return true;
      if (this.#skips(parent, site.node)) return true;
      if (!isDeferred(parent)) continue;
      isSameCall = false;
      if (this.#hasOnlyGuardedCallers(parent, depth)) return true;
    }
    return false;
  }

  /** Whether code runs as soon as its module loads: at the top level, or in a function that is called from there. */
  runsOnLoad(start: Site, seen = new Set<Node>()): boolean {
    let site = parentSite(start);
    while (site && !isDeferred(site)) site = parentSite(site);
    if (!site) return true;
    const name =
      isFunction(site.node) && !seen.has(site.node) && seen.size < MOST_CALLERS_DEEP
        ? holderOf(site)?.name
        : undefined;
    seen.add(site.node);
    const calls = ((name && this.#bindings.mentionsOf(name)) ?? []).filter(immediateCallOf);
    return calls.some((call) => !this.protect(call) && this.runsOnLoad(call, seen));
  }

  #skips(site: Site, child: Node): boolean {
    const { node } = site;
    switch (node.type) {
      case 'IfStatement':
      case 'ConditionalExpression':
        return child !== node.test && this.#mayBe(child !== node.consequent, site, node.test);
      case 'WhileStatement':
      case 'ForStatement':
        return child === node.body && node.test !== null && this.#mayBe(false, site, node.test);
      case 'LogicalExpression':
      case 'AssignmentExpression': {
        if (child !== node.right || !/^(?:&&|\|\||\?\?)/.test(node.operator)) return false;
        const left = this.values.of(childSite(site, node.left));
        return !(goesOn(node.operator, left) ?? !left.isProbe);
      }
      case 'CallExpression': {
        const { callee } = node;
        const isOptional = node.optional || (callee.type === 'MemberExpression' && callee.optional);
        return isOptional && child !== callee && this.#mayBe(false, site, callee);
      }
      case 'SwitchStatement':
        return (
          child !== node.discriminant && Boolean(this.values.of(childSite(site, node.discriminant)).isProbe)
        );
      case 'Program':
      case 'BlockStatement':
      case 'SwitchCase':
        return child.type !== 'FunctionDeclaration' && this.#firstExitIn(site) < child.start;
      default:
        return false;
    }
  }

  /** Whether a test has this outcome in a browser. One that asks about the platform gets the benefit of the doubt. */
  #mayBe(outcome: boolean, site: Site, test: Node): boolean {
    const { isTruthy, isProbe = false } = this.values.of(childSite(site, test));
    return isTruthy === undefined ? isProbe : isTruthy === outcome;
  }

  /** Where a browser leaves a list of statements. */
  #firstExitIn(site: Site): number {
    const { node } = site;
    const statements: Node[] =
      node.type === 'SwitchCase'
        ? node.consequent
        : node.type === 'Program' || node.type === 'BlockStatement'
          ? node.body
          : [];
    const offset =
      this.#firstExits.get(node) ??
      statements.find((statement) => this.#exits(childSite(site, statement)))?.start ??
      Infinity;
    this.#firstExits.set(node, offset);
    return offset;
  }

  #exits(site: Site): boolean {
    const { node } = site;
    if (node.type === 'BlockStatement') return this.#firstExitIn(site) < Infinity;
    if (node.type !== 'IfStatement') return /^(?:Return|Throw|Break|Continue)Statement$/.test(node.type);
    return [node.consequent, node.alternate].some(
      (branch) =>
        branch &&
        this.#exits(childSite(site, branch)) &&
        this.#mayBe(branch === node.consequent, site, node.test),
    );
  }

  #hasOnlyGuardedCallers(site: Site, depth: number): boolean {
    const known = this.#guardedFunctions.get(site.node);
    const holder = known === undefined && depth < MOST_CALLERS_DEEP ? holderOf(site) : undefined;
    if (!holder || holder.isExported) return known ?? false;
    const { name } = holder;
    // Calling itself does not make a function run.
    this.#guardedFunctions.set(site.node, true);
    const isGuarded = (this.#bindings.mentionsOf(name) ?? []).every(
      (mention) => mention.node === name.node || this.protect(mention, depth + 1),
    );
    this.#guardedFunctions.set(site.node, isGuarded);
    return isGuarded;
  }
}

/** A function that is not called on the spot, or a field that is set with each instance. */
function isDeferred(site: Site): boolean {
  const { node } = site;
  return node.type === 'PropertyDefinition' ? !node.static : isFunction(node) && !immediateCallOf(site);
}

/** The variable that holds a function, or the class of a member, and whether its declaration exports it. */
function holderOf(site: Site): { name: NameSite; isExported: boolean } | undefined {
  const parent = parentSite(site);
  if (!parent) return undefined;
  if (/^(?:MethodDefinition|ClassBody|Class(?:Declaration|Expression))$/.test(parent.node.type))
    return holderOf(parent);
  const { node, ancestors } = parent.node.type === 'VariableDeclarator' ? parent : site;
  const isNamed =
    node.type === 'VariableDeclarator' ||
    node.type === 'FunctionDeclaration' ||
    node.type === 'ClassDeclaration';
  if (!isNamed || node.id?.type !== 'Identifier') return undefined;
  const outer = ancestors.at(node.type === 'VariableDeclarator' ? -2 : -1);
  return {
    name: { node: node.id, ancestors: [...ancestors, node] },
    isExported: outer?.type.startsWith('Export') ?? false,
  };
}
