// Templates and stylesheets make themselves known to the page's script, which swaps them when they change.
import path from 'node:path';
import type MagicString from 'magic-string';
import type { Program } from 'oxc-parser';
import type { Sources } from '../../compile/modules/sources.ts';
import { sourceKindOf, withoutScopedQuery } from '../../lwc/source-kind.ts';

type Files = Pick<Sources, 'files' | 'sourceOf'>;

const HOT = '__quayside_hot';

/** Gives the text before and after the module's value, in the call that registers it. `url` is an expression. */
export function registration(id: string, sources: Files): (url: string) => [before: string, after: string] {
  const file = withoutScopedQuery(id);
  const [name, flag] =
    sourceKindOf(file) === 'template'
      ? ['hotTemplate', hasManualDom(id, sources)]
      : ['hotStyle', id !== file];
  return (url) => [`${HOT}.${name}(${url}, `, `, ${flag})`];
}

export function hotImport(clientUrl: string): string {
  return `import * as ${HOT} from ${JSON.stringify(clientUrl)};`;
}

export function makeHot(
  { body }: Program,
  edited: MagicString,
  register: ReturnType<typeof registration>,
  clientUrl: string,
): void {
  const value = body.find((statement) => statement.type === 'ExportDefaultDeclaration')?.declaration;
  if (!value) return;
  const [before, after] = register('import.meta.url');
  edited
    .appendLeft(value.start, before)
    .appendLeft(value.end, after)
    .append(`\n${hotImport(clientUrl)}`);
}

/**
 * One version of a module can be swapped for another of the same shape. A template may come to use other
 * components, but the engine would not take away a stylesheet that it has dropped.
 */
export function shapeOf(id: string, needs: string[]): string {
  const isStyle = (each: string): boolean => sourceKindOf(withoutScopedQuery(each)) === 'style';
  return (isStyle(id) ? needs : needs.filter(isStyle)).join();
}

/** A `renderedCallback` that reaches into the DOM mostly does so once, and would not do it again after a swap. */
function hasManualDom(template: string, { files, sourceOf }: Files): boolean {
  const folder = path.dirname(template);
  const scripts = [...files.list(folder).keys()].filter((name) => sourceKindOf(name) === 'script');
  const reachesIn = (source = ''): boolean =>
    source.includes('renderedCallback') && /\b(?:querySelector(?:All)?|refs)\b/.test(source);
  return (
    /\slwc:dom\b/.test(sourceOf(template) ?? '') ||
    scripts.some((name) => reachesIn(sourceOf(path.join(folder, name))))
  );
}
