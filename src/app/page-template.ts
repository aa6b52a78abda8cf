import { throwErrors } from '../diagnostics/diagnostic.ts';
import type { Report } from '../diagnostics/report.ts';
import { isObject, parseJson } from '../files/json.ts';
import { canonicalLocale, directionOf } from '../files/locale.ts';
import { nestingFault } from '../files/nesting.ts';
import { attributeOf, elementsOf, type HtmlElement, parseHtml, textOf } from '../html/document.ts';
import { landmarksOf } from '../html/landmarks.ts';
import { escapeHtml, splice, type Splice, startTag } from '../html/markup.ts';
import type { AppRoute } from './routes.ts';
import { checkTemplate } from './template-checks.ts';
import { RESOURCES_HERE } from './template-tokens.ts';

export interface PageParts {
  locale: string;
  /** What must come before every script of the template: the import map, or the loader. */
  early: (ownImports: Record<string, string>) => string[];
  late: string[];
}

/** Reads a route's template once, and returns what fills it in for each pivot. All else stays as it is written. */
export function pageTemplate(
  route: AppRoute,
  isNested: boolean,
  report: Report,
): (parts: PageParts) => string {
  const { html } = route;
  const document = parseHtml(html);
  const { root, afterDoctype, headStart, hasCharset, headEnd } = landmarksOf(document);
  const elements = elementsOf(document);
  report.add(...checkTemplate(elements, route, isNested));
  const scripts = elements.filter(
    (element) => element.tagName === 'script' || attributeOf(element, 'rel') === 'modulepreload',
  );
  const marked = html.indexOf(RESOURCES_HERE);
  const late = marked === -1 ? { start: headEnd } : { start: marked, end: marked + RESOURCES_HERE.length };
  const earlyStart = Math.min(
    late.start,
    headEnd,
    ...scripts.map((element) => element.sourceCodeLocation?.startOffset ?? Infinity),
  );
  const ownImports = importsOf(scripts, route.template ?? '');
  const lines = (tags: string[]): string => tags.map((tag) => `${tag}\n`).join('');

  return (parts) => {
    const attributes = {
      lang: canonicalLocale(parts.locale) ?? parts.locale,
      dir: directionOf(parts.locale),
    };
    return splice(html, [
      ...(root
        ? setAttributes(root, attributes)
        : [{ start: afterDoctype, text: startTag('html', attributes) }]),
      { start: headStart, text: hasCharset ? '' : '<meta charset="utf-8">' },
      { start: earlyStart, text: lines(parts.early(ownImports)) },
      { ...late, text: lines(parts.late) },
    ]);
  };
}

function setAttributes(
  { sourceCodeLocation: location }: HtmlElement,
  attributes: Record<string, string>,
): Splice[] {
  const afterName = (location?.startOffset ?? 0) + '<html'.length;
  return Object.entries(attributes).map(([name, value]) => {
    const written = location?.attrs?.[name];
    const text = `${name}="${escapeHtml(value)}"`;
    return written
      ? { start: written.startOffset, end: written.endOffset, text }
      : { start: afterName, text: ` ${text}` };
  });
}

/** Some browsers heed only a page's first import map, so Quayside's repeats the template's entries. */
function importsOf(scripts: HtmlElement[], file: string): Record<string, string> {
  const texts = scripts.filter((script) => attributeOf(script, 'type') === 'importmap').map(textOf);
  throwErrors(texts.flatMap((text) => nestingFault(text, 'importmap.json', file) ?? []));
  const maps = texts.map((text) => parseJson(text, file));
  return Object.assign(
    {},
    ...maps.toReversed().map((map) => (isObject(map) ? map['imports'] : {})),
  ) as Record<string, string>;
}
