// LWC's style compiler takes each rule's selector for a whole one. It scopes `&` and leading combinators wrongly, and
// loses or crashes on what is nested under `:host`. So it is given the same stylesheet without nesting.
import { AtRule, type ChildNode, type Container, parse, Rule } from 'postcss';
import valueParser from 'postcss-value-parser';
import { type Diagnostic, messageOf } from '../../../diagnostics/diagnostic.ts';
import { syntaxError } from '../../../diagnostics/messages.ts';
import { placed } from '../../../diagnostics/place.ts';
import { atRuleIgnored, neverMatches, selectorTooLong } from '../../../diagnostics/style-messages.ts';
import {
  type FlatSelector,
  type Parent,
  resolveSelectors,
  SCOPE_ROOT,
  scopedText,
  selectorText,
} from './selectors.ts';

interface Sheet {
  source: string;
  filename: string;
}

/** The at-rules that hold style rules, and may stand inside one. */
const GROUP = /^(?:media|supports|container|layer|scope|starting-style)$/i;
// Each `&` repeats its parent, so a few lines can stand for a selector of any length.
const MOST_CHARACTERS = 100_000;

/** The stylesheet without nesting, in the same order. Nothing, if it has no nesting. */
export function flatten(sheet: Sheet): { css: string; diagnostics: Diagnostic[] } | undefined {
  const root = parse(sheet.source, { map: false });
  const flattener = new Flattener(sheet);
  return flattener.flattenIn(root) ? { css: root.toString(), diagnostics: flattener.diagnostics } : undefined;
}

function isBlock(node: ChildNode): node is Rule | AtRule {
  return node.type === 'rule' || (node.type === 'atrule' && node.nodes !== undefined);
}

function isScope(node: ChildNode): boolean {
  return node.type === 'atrule' && node.name.toLowerCase() === 'scope';
}

/** Whether anything in `@scope` is relative to its root. */
function usesScopeRoot({ nodes = [] }: Container): boolean {
  return nodes.some((node) => {
    if (node.type === 'rule')
      return node.selectors.some((text) => /^[>+~]|&/.test(text)) || node.some(isBlock);
    return node.type === 'atrule' ? GROUP.test(node.name) && usesScopeRoot(node) : node.type === 'decl';
  });
}

class Flattener {
  readonly diagnostics: Diagnostic[] = [];
  readonly #sheet: Sheet;

  constructor(sheet: Sheet) {
    this.#sheet = sheet;
  }

  /** Replaces the rules that nest, leaves the others as they are, and tells whether there were any. */
  flattenIn(container: Container): boolean {
    let hasChanged = false;
    const nodes = (container.nodes ?? []).flatMap((node) => {
      if (!isBlock(node) || (node.type === 'atrule' && !GROUP.test(node.name))) return [node];
      if (node.type === 'rule' ? node.some(isBlock) : isScope(node) && usesScopeRoot(node)) {
        hasChanged = true;
        return this.#block(node, undefined);
      }
      if (node.type === 'atrule' && this.flattenIn(node)) hasChanged = true;
      return [node];
    });
    if (hasChanged) container.removeAll().append(nodes);
    return hasChanged;
  }

  #block(node: Rule | AtRule, parent: Parent | undefined): ChildNode[] {
    if (node.type === 'rule') {
      const selectors = this.#resolve(node.selector, parent, node);
      return selectors.length > 0 ? this.#contents(node, { selectors, isImplied: true }) : [];
    }
    if (!node.nodes || !GROUP.test(node.name)) {
      this.#report(atRuleIgnored(node.name), node);
      return [];
    }
    const params = isScope(node) && parent ? this.#scopeParams(node, parent) : node.params;
    // The style compiler deletes line breaks, which would join the words around them.
    const group = new AtRule({ name: node.name, params: params.replace(/\s*\n\s*/g, ' '), nodes: [] });
    group.raws = { before: '', afterName: ' ', between: ' ', after: '' };
    return [group.append(this.#contents(node, isScope(node) || !parent ? SCOPE_ROOT : parent))];
  }

  /** Each run of declarations becomes a rule with the parent's selectors, at its place among the nested rules. */
  #contents({ nodes = [] }: Container, parent: Parent): ChildNode[] {
    const flat: ChildNode[] = [];
    let run: Rule | undefined;
    for (const node of nodes) {
      if (node.type === 'rule' || node.type === 'atrule') {
        run = undefined;
        flat.push(...this.#block(node, parent));
      } else if (node.type === 'decl') {
        if (!run) {
          const raws = { before: '', between: ' ', after: '', semicolon: true };
          flat.push((run = new Rule({ selector: selectorText(parent.selectors), raws })));
        }
        run.append(node.clone());
      }
    }
    return flat;
  }

  /** The start of a nested scope is relative to the rule around it. */
  #scopeParams(node: AtRule, parent: Parent): string {
    const [start, ...rest] = valueParser(node.params).nodes;
    if (start?.type !== 'function' || start.value !== '') return node.params;
    const selectors = this.#resolve(valueParser.stringify(start.nodes), parent, node);
    return `(${scopedText(selectors, true) || ':not(*)'})${valueParser.stringify(rest)}`;
  }

  #resolve(list: string, parent: Parent | undefined, node: ChildNode): FlatSelector[] {
    let resolved;
    try {
      resolved = resolveSelectors(list, parent);
    } catch (error) {
      this.#report(syntaxError(messageOf(error), 'Correct the selector.'), node);
      return [];
    }
    if (selectorText(resolved.selectors).length > MOST_CHARACTERS) {
      this.#report(selectorTooLong(MOST_CHARACTERS), node);
      return [];
    }
    for (const { selector, hint } of resolved.dead) this.#report(neverMatches(selector, hint), node);
    return resolved.selectors;
  }

  #report(diagnostic: Diagnostic, { source }: ChildNode): void {
    this.diagnostics.push(
      placed(diagnostic, this.#sheet.filename, this.#sheet.source, source?.start?.offset),
    );
  }
}
