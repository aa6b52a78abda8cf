import type { Route } from '../container/projects/facts.ts';
import type { ResolvedConfig } from '../container/resolve-config.ts';
import { notSupported } from '../diagnostics/app-messages.ts';
import { placed } from '../diagnostics/place.ts';
import type { Report } from '../diagnostics/report.ts';
import { FileTree } from '../files/file-tree.ts';
import { isObject } from '../files/json.ts';
import { escapeHtml } from '../html/markup.ts';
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
export const RESOURCES_HERE = '<!--quayside:resources-->';

/** `{{name}}` is escaped and `{{{name}}}` is not, as in LWR. A token with no value stays as it is. */
export function fillTokens(route: Route, { server, assets }: ResolvedConfig, report: Report): string {
  const files = new FileTree();
  const tag = route.rootComponent && tagNameOf(route.rootComponent);
  const properties = { title: route.rootComponent ?? '', basePath: server.basePath, ...route.properties };
  const urls = new Map(
    assets.map(({ alias, urlPath }) => [alias, server.basePath + urlPath.replace(/\/$/, '')]),
  );

  const fill = (file: string | undefined, body: string): string => {
    const source = file === undefined ? DEFAULT_TEMPLATE : files.readAsWritten(file);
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
