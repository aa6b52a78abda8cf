import MagicString from 'magic-string';
import type { TaggedTemplateExpression } from 'oxc-parser';
import { offsetsOf, parseScript, visitAround } from './parse.ts';
import { type Target, targetHas } from './targets.ts';

const NEWER_GROUP = /\(\?(?:[ims-]+:|<[^=!])/g;
const LOOSE_ESCAPE = /\\(?:[1-9]|0\d|x(?![\da-fA-F]{2})|u(?![\da-fA-F]{4}))/g;

/** Lowers the literals that Oxc leaves as they are. Nothing, if there is none. */
export function lowerLiterals(source: string, target: Target): MagicString | undefined {
  const groups = targetHas(target, 'regExpModifiers') ? [] : offsetsOf(NEWER_GROUP, source);
  const escapes = targetHas(target, 'looseTemplateEscapes') ? [] : offsetsOf(LOOSE_ESCAPE, source);
  if (groups.length + escapes.length === 0) return undefined;

  const edited = new MagicString(source);
  visitAround(parseScript(source).program, [...groups, ...escapes], (node) => {
    // As with the patterns that Oxc lowers, the script then parses, and an old engine throws only on reaching it.
    if (node.type === 'Literal' && 'regex' in node && groups.length > 0 && isOf2025(node.regex.pattern)) {
      const { pattern, flags } = node.regex;
      edited.update(node.start, node.end, ` new RegExp(${JSON.stringify(pattern)}, "${flags}")`);
    }
    const isLoose =
      node.type === 'TaggedTemplateExpression' &&
      node.quasi.quasis.some(({ value }) => value.cooked === null);
    if (isLoose && escapes.length > 0) callTag(node, edited);
    return false;
  });
  return edited.hasChanged() ? edited : undefined;
}

/** Whether it has modifiers, or two groups of one name. */
function isOf2025(pattern: string): boolean {
  const names = Array.from(pattern.matchAll(/\(\?<([^=!>]+)>/g), ([, name]) => name);
  return /\(\?[ims-]+:/.test(pattern) || new Set(names).size < names.length;
}

/** A tag gets the same strings on each call, so they are kept in a variable. */
function callTag(
  { quasi: { quasis, expressions, start, end } }: TaggedTemplateExpression,
  edited: MagicString,
): void {
  const name = `__strings_at_${start}`;
  const cooked = quasis.map(({ value }) => (value.cooked === null ? 'void 0' : JSON.stringify(value.cooked)));
  const raw = JSON.stringify(quasis.map(({ value }) => value.raw));
  const strings = `Object.freeze(Object.defineProperty([${cooked.join(', ')}], "raw", { value: Object.freeze(${raw}) }))`;
  let [from, opening] = [start, `(${name} || (${name} = ${strings})`];
  for (const expression of expressions) {
    edited.update(from, expression.start, `${opening}, (`);
    [from, opening] = [expression.end, ')'];
  }
  edited.update(from, end, `${opening})`).append(`\nvar ${name};`);
}
