// CSS ignores an `@import` that comes after a rule. So whoever joins stylesheets must keep the imports at the top.
import type { ChildNode, Root } from 'postcss';
import { parseStyles } from '../syntax/parse-styles.ts';

/** The part of a stylesheet in which an `@import` counts: the comments and statements, such as `@layer a;`, before its first rule. */
export function preambleOf({ nodes }: Root): ChildNode[] {
  const end = nodes.findIndex((node) => node.type !== 'comment' && !(node.type === 'atrule' && !node.nodes));
  return nodes.slice(0, end === -1 ? undefined : end);
}

/** Cuts a stylesheet after the last `@import` of its preamble. */
export function splitAtImports(sheet: string): [imports: string, rest: string] {
  // Browsers forgive a fault among the rules, so the imports before it must still move.
  const brace = sheet.indexOf('{');
  const beforeRules = sheet.slice(0, sheet.lastIndexOf(';', brace === -1 ? undefined : brace) + 1);
  const root = /@import/i.test(sheet) ? (parsed(sheet) ?? parsed(beforeRules)) : undefined;
  const ends = (root ? preambleOf(root) : [])
    .filter((node) => node.type === 'atrule' && node.name.toLowerCase() === 'import')
    .map((node) => node.source?.end?.offset ?? 0);
  const end = ends.findLast((offset) => sheet[offset - 1] === ';') ?? 0;
  return [sheet.slice(0, end), sheet.slice(end)];
}

function parsed(sheet: string): Root | undefined {
  try {
    return parseStyles(sheet, '');
  } catch {
    return undefined;
  }
}
