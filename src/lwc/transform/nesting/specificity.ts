import parser, { type Node } from 'postcss-selector-parser';

/** Classes, then types. LWC refuses ids. */
export type Specificity = readonly [classes: number, types: number];

const NONE: Specificity = [0, 0];
const TRANSPARENT = new Set([':is', ':not', ':has']);

export function highest(list: Specificity[]): Specificity {
  return list.reduce((a, b) => ((b[0] - a[0] || b[1] - a[1]) > 0 ? b : a), NONE);
}

/** The specificity of a selector's nodes, where `&` has that of `parent`. */
export function specificityOf(nodes: Node[], parent: Specificity): Specificity {
  return nodes.map((node) => ofNode(node, parent)).reduce(sum, NONE);
}

function sum(a: Specificity, b: Specificity): Specificity {
  return [a[0] + b[0], a[1] + b[1]];
}

function ofNode(node: Node, parent: Specificity): Specificity {
  if (node.type === 'nesting') return parent;
  if (node.type === 'tag') return [0, 1];
  if (node.type === 'class' || node.type === 'attribute') return [1, 0];
  if (node.type !== 'pseudo') return NONE;

  const name = node.value.toLowerCase();
  if (name === ':where') return NONE;
  const inside = highest(
    selectorArguments(
      name,
      node.nodes.map(({ nodes }) => nodes),
    ).map((nodes) => specificityOf(nodes, parent)),
  );
  return TRANSPARENT.has(name) ? inside : sum(parser.isPseudoElement(node) ? [0, 1] : [1, 0], inside);
}

/** The arguments that are selectors. The parser takes those of `:lang()` and `:nth-child()` for selectors too. */
function selectorArguments(name: string, list: Node[][]): Node[][] {
  if (TRANSPARENT.has(name) || name.startsWith(':host')) return list;
  const [first = [], ...others] = list;
  const of = name.startsWith(':nth-') ? first.findIndex(({ value }) => value === 'of') : -1;
  return of === -1 ? [] : [first.slice(of + 1), ...others];
}

/** Simple selectors that match every element, and raise a specificity of `from` to `to`. */
export function padding(from: Specificity, to: Specificity): string {
  const [classes, types] = [to[0] - from[0], to[1] - from[1]];
  return ':not(.quayside-none)'.repeat(classes) + ':not(quayside-none)'.repeat(types);
}
