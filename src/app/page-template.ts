import type { Route } from '../container/projects/facts.ts';
import type { ResolvedConfig } from '../container/resolve-config.ts';
import { notSupported } from '../diagnostics/app-messages.ts';
import { placed } from '../diagnostics/place.ts';
import type { Report } from '../diagnostics/report.ts';
import { FileTree } from '../files/file-tree.ts';
import { isObject, parseJson } from '../files/json.ts';
import { directionOf, canonicalLocale } from '../files/locale.ts';
import { attributeOf, elementsOf, type HtmlElement, parseHtml, textOf } from '../html/document.ts';
import { landmarksOf } from '../html/landmarks.ts';
import { escapeHtml, splice, type Splice, startTag } from '../html/markup.ts';
import { tagNameOf } from '../html/tag-name.ts';

const DEFAULT_TEMPLATE = `<!doctype html>
<html>
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>{{title}}</title>
  </head>
  <body>
    {{{body}}}
  </body>
</html>
`;
const TOKEN = /\{\{\{\s*([\w.]+)\s*\}\}\}|\{\{\s*([\w.]+)\s*\}\}/g;
// The HTML parser would take a token in the head for text, and start the body there. A comment stays put.
const RESOURCES_HERE = '<!--quayside:resources-->';

export interface PageParts {
  locale: string;
  /** What must come before every script of the template: the import map, or the loader. */
  early: (ownImports: Record<string, string>) => string[];
  late: string[];
}

/** Reads a route's template once, and returns what fills it in for each pivot. All else stays as it is written. */
export function pageTemplate(
  route: Route,
  config: ResolvedConfig,
  report: Report,
): (parts: PageParts) => string {
  const html = fillTokens(route, config, report);
  const document = parseHtml(html);
  const { root, afterDoctype, headStart, hasCharset, headEnd } = landmarksOf(document);
  const scripts = elementsOf(document).filter(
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
  const maps = scripts
    .filter((script) => attributeOf(script, 'type') === 'importmap')
    .map((script) => parseJson(textOf(script), file));
  return Object.assign(
    {},
    ...maps.toReversed().map((map) => (isObject(map) ? map['imports'] : {})),
  ) as Record<string, string>;
}

/** `{{name}}` is escaped and `{{{name}}}` is not, as in LWR. A token with no value stays as it is. */
function fillTokens(route: Route, { server, assets }: ResolvedConfig, report: Report): string {
  const files = new FileTree();
  const tag = route.rootComponent && tagNameOf(route.rootComponent);
  const properties = { title: route.rootComponent ?? '', basePath: server.basePath, ...route.properties };
  const urls = new Map(
    assets.map(({ alias, urlPath }) => [alias, server.basePath + urlPath.replace(/\/$/, '')]),
  );

  const fill = (file: string | undefined, body: string): string => {
    const source = file === undefined ? DEFAULT_TEMPLATE : files.readText(file);
    const pattern = new RegExp(String.raw`${TOKEN.source}|\$(\w+)`, 'g');
    return source.replace(pattern, (token, raw?: string, escaped?: string, alias?: string, offset = 0) => {
      if (alias !== undefined) return urls.get(alias) ?? token;
      const name = raw ?? escaped ?? '';
      if (name === 'body') return body;
      if (name === 'lwr_resources' || name === 'head') return RESOURCES_HERE;
      const value = name
        .split('.')
        .reduce<unknown>(
          (object, key) => (isObject(object) && Object.hasOwn(object, key) ? object[key] : undefined),
          properties,
        );
      if (value !== undefined && typeof value !== 'object')
        return raw ? String(value) : escapeHtml(String(value));
      report.add(
        placed(
          notSupported(`A token with no value, ${token},`, 'It stays in the page as it is written.'),
          file ?? '',
          source,
          offset as number,
        ),
      );
      return token;
    });
  };
  const html = fill(
    route.template,
    route.contentTemplate ? fill(route.contentTemplate, '') : tag ? `<${tag}></${tag}>` : '',
  );
  const afterFirst = html.indexOf(RESOURCES_HERE) + 1;
  return html.slice(0, afterFirst) + html.slice(afterFirst).replaceAll(RESOURCES_HERE, '');
}
