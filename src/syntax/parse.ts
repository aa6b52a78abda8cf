import { type Node, type OxcError, parseSync, type ParseResult, visitorKeys } from 'oxc-parser';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { syntaxError } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

export type ScriptType = 'module' | 'commonjs';

/** Parses JavaScript, decorators included. Offsets count UTF-16 units, and the tree is built on first read. */
export function parseScript(source: string, sourceType: ScriptType = 'module'): ParseResult {
  return parseSync('script.js', source, { sourceType, preserveParens: false, showSemanticErrors: true });
}

/** Parses a script that may be a module or CommonJS. */
export function parseAnyScript(source: string): ParseResult {
  const asModule = parseScript(source);
  if (asModule.errors.length === 0 || asModule.module.hasModuleSyntax) return asModule;
  const asCommonJs = parseScript(source, 'commonjs');
  return asCommonJs.errors.length === 0 ? asCommonJs : asModule;
}

export function describeSyntaxError(error: OxcError, filename: string, source: string): Diagnostic {
  const problem = syntaxError(error.message, error.helpMessage ?? undefined);
  return placed(problem, filename, source, error.labels[0]?.start);
}

export function childrenOf(node: Node): Node[] {
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  const children: Node[] = [];
  for (const key of visitorKeys[node.type] ?? []) {
    const value = fields[key];
    if (Array.isArray(value)) {
      for (const item of value) if (item) children.push(item);
    } else if (value) children.push(value);
  }
  return children;
}

/**
 * Visits the nodes that hold one of `offsets`, outermost first, and skips the rest of the tree.
 * `visit` returns true to leave a node's children alone.
 */
export function visitAround(
  root: Node,
  offsets: number[],
  visit: (node: Node, ancestors: readonly Node[]) => boolean,
): void {
  const ancestors: Node[] = [];
  const descend = (node: Node, inside: number[]): void => {
    if (visit(node, ancestors)) return;
    ancestors.push(node);
    for (const child of childrenOf(node)) {
      const within = inside.filter((offset) => offset >= child.start && offset < child.end);
      if (within.length > 0) descend(child, within);
    }
    ancestors.pop();
  };
  descend(root, offsets);
}

/** The text of a string literal, or of a template literal with no substitutions. */
export function literalText(node: Node): string | undefined {
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (node.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}
