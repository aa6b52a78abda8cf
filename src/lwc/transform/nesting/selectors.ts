// Writes a nested selector out, in a form that LWC's style compiler scopes rightly. That compiler scopes only the
// compounds at the top of a selector, and knows `:host` only there. So what goes inside `:is()` is scoped here.
import parser, { type Node, type Pseudo } from 'postcss-selector-parser';
import { highest, padding, type Specificity, specificityOf } from './specificity.ts';

// The style compiler's own placeholders. They become a component's tokens, or nothing where it needs none.
const SCOPE_TOKEN = '[__shadowAttribute__]';
const HOST_TOKEN = '[__hostAttribute__]';

const LOGICAL = new Set([':is', ':where', ':not']);

interface Compound {
  /** What joins it to the compound before. */
  combinator: string;
  /** The argument of its `:host`, which may be empty. */
  host?: string | undefined;
  /** The rest of it. */
  text: string;
  /** It has no `:host` of its own, but may match the host through one inside, as `:where(:host)` does. */
  mayBeHost?: boolean;
}

/** A selector with no `&`. */
export interface FlatSelector {
  compounds: Compound[];
  specificity: Specificity;
  hasPseudoElement: boolean;
}

export interface Resolved {
  selectors: FlatSelector[];
  /** The selectors that a browser matches with nothing, and what to write instead. */
  dead: { selector: string; hint: string }[];
}

/** The selectors that `&` stands for, and whether one without `&` is taken to begin with it. */
export interface Parent {
  selectors: FlatSelector[];
  isImplied: boolean;
}

export const SCOPE_ROOT: Parent = {
  selectors: [
    { compounds: [{ combinator: '', text: ':where(:scope)' }], specificity: [0, 0], hasPseudoElement: false },
  ],
  isImplied: false,
};

const HINTS = {
  suffix:
    'CSS does not join "&" and a name, as Sass does. Write the whole name, or put a type before the "&".',
  pseudoElement: '"&" cannot stand for a pseudo-element. Write the whole selector in a rule of its own.',
  host: 'Write the whole selector in a rule of its own, as in :host(.open), :host(:hover) or :host:has(p).',
};

/** Throws if the list is no selector list. Without a parent, it is that of a rule at the top. */
export function resolveSelectors(list: string, parent: Parent | undefined): Resolved {
  const root = parser().astSync(list);
  const parents = parent?.selectors.filter(({ hasPseudoElement }) => !hasPseudoElement);
  // One invalid selector makes the whole list invalid.
  if (root.nodes.some(({ nodes }) => joinsNameToParent(nodes)))
    return { selectors: [], dead: [{ selector: list, hint: HINTS.suffix }] };
  if (root.nodes.some(({ nodes }) => nodes.length === 0)) return { selectors: [], dead: [] };

  const weight = highestOf(parents ?? []);
  const all = root.nodes.map((selector) => {
    const written = selector.nodes.filter(({ type }) => type !== 'comment');
    const nodes = parent ? withParent(written, parent) : written;
    const specificity = specificityOf(nodes, weight);
    const hasPseudoElement = nodes.some(parser.isPseudoElement);
    const found = writeOut(nodes, parents).map((compounds) => ({ compounds, specificity, hasPseudoElement }));
    return { selector: String(selector).trim(), specificity, hasPseudoElement, found };
  });
  const selectors = all.flatMap(({ found }) => found);
  const hint = parents?.length ? HINTS.host : HINTS.pseudoElement;
  const dead = all.filter(({ found }) => found.length === 0);
  // A selector that matches nothing still counts towards the specificity of the `&` below it.
  const ballast = dead.map(({ specificity, hasPseudoElement }) => ({
    compounds: [{ combinator: '', text: `:not(*)${padding([0, 0], specificity)}` }],
    specificity,
    hasPseudoElement,
  }));
  return {
    selectors: [...selectors, ...ballast],
    dead: dead.map(({ selector }) => ({ selector, hint })),
  };
}

function highestOf(selectors: FlatSelector[]): Specificity {
  return highest(selectors.map(({ specificity }) => specificity));
}

/** The text for the style compiler to scope. */
export function selectorText(selectors: FlatSelector[]): string {
  return selectors
    .flatMap(({ compounds }) => {
      const text = compounds
        .map(({ combinator, host, text }) => combinator + hostSelector(host) + text)
        .join('');
      // The host lacks the token that the compiler adds. So it gets a selector of its own, for where there are tokens.
      return compounds[0]?.mayBeHost ? [text, hostSelector(`:where(${HOST_TOKEN})`) + text] : [text];
    })
    .join(', ');
}

/** The text for where the style compiler does not look. `subjectToken` is false where it scopes the same element. */
export function scopedText(selectors: FlatSelector[], subjectToken: boolean): string {
  return selectors
    .map(({ compounds }) =>
      compounds
        .map(({ combinator, host, text, mayBeHost }, index) => {
          if (host !== undefined) return combinator + anyHost(host) + text;
          const token = mayBeHost ? `:is(*${SCOPE_TOKEN}, *${HOST_TOKEN}, :where(:host))` : SCOPE_TOKEN;
          return combinator + text + (subjectToken || index < compounds.length - 1 ? token : '');
        })
        .join(''),
    )
    .join(', ');
}

function hostSelector(argument: string | undefined): string {
  return argument === undefined ? '' : argument ? `:host(${argument})` : ':host';
}

/** The host, native or not. Where there is no token, the inner `:is()` is empty, and matches nothing. */
function anyHost(argument: string): string {
  return `:is(${hostSelector(argument)}, :is(${HOST_TOKEN})${argument})`;
}

function joinsNameToParent(nodes: Node[]): boolean {
  return nodes.some(({ type }, index) => type === 'tag' && nodes[index - 1]?.type === 'nesting');
}

function holds(nodes: Node[], test: (node: Node) => boolean): boolean {
  return nodes.some((node) => test(node) || ('nodes' in node && holds(node.nodes, test)));
}

function isHost(node: Node): boolean {
  return node.type === 'pseudo' && node.value.toLowerCase() === ':host';
}

function withParent(nodes: Node[], { isImplied }: Parent): Node[] {
  if (parser.isCombinator(nodes[0])) return [parser.nesting(), ...nodes];
  return !isImplied || holds(nodes, parser.isNesting)
    ? nodes
    : [parser.nesting(), parser.combinator({ value: ' ' }), ...nodes];
}

/** The selectors that together match what the nodes do. None, if they can match nothing. */
function writeOut(nodes: Node[], parents: FlatSelector[] | undefined): Compound[][] {
  if (parents?.length === 0 && nodes.some(parser.isNesting)) return [];
  const [first = { combinator: '', nodes: [] }, ...others] = splitCompounds(nodes);
  const rest = others.map((compound) => compoundOf(compound.combinator, compound.nodes, parents));
  const nesting = first.nodes.find(parser.isNesting);
  if (!parents || !nesting) return [[compoundOf('', first.nodes, parents), ...rest]];

  const conditions = first.nodes.filter((node) => node !== nesting);
  const added = conditions.map((node) => addedText(node, parents)).join('');
  const sparesHost = conditions.every((node) => parser.isPseudoElement(node) || reachesHost(node, parents));
  return beginnings(parents).flatMap((compounds) => {
    const last = compounds.at(-1);
    if (!last || (last.host !== undefined && !sparesHost)) return [];
    // Chromium lets `*::before` reach the host, which `&::before` under `*` does not.
    const start = last.text === '*' && added ? ':is(*)' : last.text;
    const joined = { ...last, text: start + added, mayBeHost: Boolean(last.mayBeHost) && sparesHost };
    return [[...compounds.slice(0, -1), joined, ...rest]];
  });
}

/** Whether a simple selector can match the host. From inside, a host has no classes, attributes or states. */
function reachesHost(node: Node, parents: FlatSelector[] | undefined): boolean {
  if (node.type === 'nesting') return parents?.some(endsAtHost) ?? false;
  if (node.type !== 'pseudo') return false;
  return (
    isHost(node) ||
    (LOGICAL.has(node.value.toLowerCase()) &&
      node.nodes.some(({ nodes }) => nodes.every((inner) => reachesHost(inner, parents))))
  );
}

function endsAtHost({ compounds }: FlatSelector): boolean {
  return compounds.every(({ host, mayBeHost }) => host !== undefined || mayBeHost);
}

/** What a leading `&` becomes: one selector for each parent with `:host`, and one for all others. */
function beginnings(parents: FlatSelector[]): Compound[][] {
  const hosts = parents.filter(({ compounds }) => compounds.some(({ host }) => host !== undefined));
  const others = parents.filter((parent) => !hosts.includes(parent));
  const groups = [...hosts, ...(others.length > 1 ? [anyOf(others)] : others)];
  return groups.map((group) => asSpecificAs(highestOf(parents), group));
}

function anyOf(selectors: FlatSelector[]): FlatSelector {
  const mayBeHost = selectors.some(endsAtHost);
  return {
    compounds: [{ combinator: '', text: `:is(${scopedText(selectors, mayBeHost)})`, mayBeHost }],
    specificity: highestOf(selectors),
    hasPseudoElement: false,
  };
}

/** Gives a parent the specificity of `&`, which is that of the most specific parent. */
function asSpecificAs(wanted: Specificity, { compounds, specificity }: FlatSelector): Compound[] {
  // Padding cannot take a type away, so a selector with too many first loses all that it can.
  const hasTooMany = specificity[1] > wanted[1];
  const light = (text: string): string => (hasTooMany && text ? `:where(${text})` : text);
  const hosts = compounds.filter(({ host }) => host !== undefined).length;
  const pad = padding(hasTooMany ? [hosts, 0] : specificity, wanted);
  return compounds.map(({ host, text, ...compound }, index) => {
    const end = index === compounds.length - 1 ? pad : '';
    if (host !== undefined) return { ...compound, host: light(host) + end, text: light(text) };
    // A class that is tested for would keep the compound from matching the host.
    return {
      ...compound,
      text: light(text) + (compound.mayBeHost && end ? `:is(${end}, :where(:host))` : end),
    };
  });
}

function splitCompounds(nodes: Node[]): { combinator: string; nodes: Node[] }[] {
  const compounds = [{ combinator: '', nodes: [] as Node[] }];
  for (const node of nodes) {
    if (node.type === 'combinator') compounds.push({ combinator: combinatorText(node.value), nodes: [] });
    else compounds.at(-1)?.nodes.push(node);
  }
  return compounds;
}

/** The style compiler deletes line breaks, even one that is a combinator. */
function combinatorText(value: string): string {
  return value.trim() ? ` ${value.trim()} ` : ' ';
}

function compoundOf(combinator: string, nodes: Node[], parents: FlatSelector[] | undefined): Compound {
  const host = nodes.filter(parser.isPseudo).find(isHost);
  const mayBeHost =
    !host &&
    !combinator &&
    nodes.some((node) => reachesHost(node, parents)) &&
    nodes.every((node) => parser.isPseudoElement(node) || reachesHost(node, parents));
  return {
    combinator,
    host: host && hostArgument(host, parents),
    text: nodes.map((node) => (node === host ? '' : textOf(node, parents, !mayBeHost))).join(''),
    mayBeHost,
  };
}

function hostArgument({ nodes }: Pseudo, parents: FlatSelector[] | undefined): string {
  const list = nodes.map((selector) => selector.nodes.map((node) => addedText(node, parents)).join(''));
  return list.length > 1 ? `:is(${list.join(', ')})` : list.join('');
}

/** A simple selector that is to follow others, which a type cannot do as it is. */
function addedText(node: Node, parents: FlatSelector[] | undefined): string {
  const text = textOf(node, parents, true);
  return node.type === 'tag' || node.type === 'universal' ? `:is(${text})` : text;
}

/** `isScoped` says that the node is about an element which has its token already. */
function textOf(node: Node, parents: FlatSelector[] | undefined, isScoped: boolean): string {
  if (node.type === 'comment') return '';
  if (node.type === 'combinator') return combinatorText(node.value);
  if (node.type === 'nesting') return parents ? `:is(${scopedText(parents, !isScoped)})` : '&';
  if (node.type !== 'pseudo') return ownText(node);
  if (isHost(node)) return anyHost(hostArgument(node, parents));
  if (node.nodes.length === 0) return node.value;

  const isAboutSame = isScoped && LOGICAL.has(node.value.toLowerCase());
  const list = node.nodes.map(({ nodes }) => {
    const subject = nodes.findLastIndex(parser.isCombinator);
    return nodes.map((inner, index) => textOf(inner, parents, isAboutSame && index > subject)).join('');
  });
  const text = `${node.value}(${list.join(', ')})`;
  // The compiler would imitate `:dir()` with an ancestor's attribute, which matches other elements.
  return /^:dir\((?:ltr|rtl)\)$/.test(text) ? `:is(${text})` : text;
}

/** A node without the space around it. Trimming its text could take a space that ends an escape. */
function ownText(node: Node): string {
  const text = String(node);
  const { rawSpaceBefore, rawSpaceAfter } = node;
  return text.slice(rawSpaceBefore.length, text.length - rawSpaceAfter.length).replace(/\s*\n\s*/g, ' ');
}
