import type { ResolvedConfig } from '../container/resolve-config.ts';
import { inlineStylesNeeded } from '../diagnostics/app-messages.ts';
import type { Report } from '../diagnostics/report.ts';
import { attributeOf, elementsOf, type HtmlElement, parseHtml } from '../html/document.ts';
import { hashSources, inlineHashes, type InlineHashes } from '../html/inline-hashes.ts';
import { landmarksOf } from '../html/landmarks.ts';
import { splice, startTag } from '../html/markup.ts';
import type { Page } from './pages.ts';

type Directives = Map<string, string[]>;

const SELF = "'self'";
const UNSAFE_INLINE = "'unsafe-inline'";
const DEFAULTS = {
  'default-src': [SELF],
  'img-src': [SELF, 'data:'],
  'object-src': ["'none'"],
  'base-uri': [SELF],
};
// Browsers heed these in a header only, and complain of them in a <meta>.
const HEADER_ONLY = new Set(['frame-ancestors', 'report-uri', 'sandbox']);

/** Works out a page's policy from its final HTML, puts it into the page, and returns it as a header's value. */
export function applyPolicy(page: Page, given: NonNullable<ResolvedConfig['csp']>, report: Report): string {
  const document = parseHtml(page.html);
  const elements = elementsOf(document);
  const hashes = inlineHashes([
    ...elements,
    ...page.addedMarkup.flatMap((markup) => elementsOf(parseHtml(`<template>${markup}`))),
  ]);
  const directives = baseDirectives(given);

  if (page.inlineStyles) {
    const { directive, reason } = page.inlineStyles;
    // A style policy that the project has written is not loosened behind its back.
    const written = directives.get(directive) ?? directives.get('style-src');
    if (!written) extend(directives, directive, [UNSAFE_INLINE]);
    report.add(inlineStylesNeeded(reason, directive, written?.includes(UNSAFE_INLINE) ?? true));
  }
  allow(directives, 'script-src', hashes.script, [
    ...page.externalUrls,
    ...urlsOf(elements, 'script', 'src'),
  ]);
  allow(
    directives,
    'style-src',
    hashes.style,
    urlsOf(
      elements.filter((element) => attributeOf(element, 'rel') === 'stylesheet'),
      'link',
      'href',
    ),
  );

  const write = (entries: [string, string[]][]): string =>
    entries.map(([name, sources]) => [name, ...sources].join(' ')).join('; ');
  const content = write([...directives].filter(([name]) => !HEADER_ONLY.has(name)));
  page.html = splice(page.html, [
    {
      start: landmarksOf(document).headStart,
      text: startTag('meta', { 'http-equiv': 'Content-Security-Policy', content }),
    },
  ]);
  return write([...directives]);
}

function baseDirectives(given: NonNullable<ResolvedConfig['csp']>): Directives {
  const directives: Directives = new Map(Object.entries(DEFAULTS));
  for (const [key, value] of Object.entries(given)) {
    const name = key.replace(/[A-Z]/g, '-$&').toLowerCase();
    if (value === false) directives.delete(name);
    else
      directives.set(
        name,
        value === true ? [] : [value].flat().flatMap((sources) => sources.split(' ').filter(Boolean)),
      );
  }
  return directives;
}

function allow(directives: Directives, name: string, hashes: InlineHashes['script'], urls: string[]): void {
  const origins = urls.flatMap(
    (url) => /^(?:https?:)?\/\/[\w.:[\]-]+/i.exec(url)?.[0].replace(/^\/\//, '') ?? [],
  );
  // A hash in the list would switch 'unsafe-inline' off.
  extend(directives, name, [
    SELF,
    ...origins,
    ...(directives.get(name)?.includes(UNSAFE_INLINE) ? [] : hashSources(hashes)),
  ]);
}

/** A directive that is not there yet starts from `default-src`, which it replaces. */
function extend(directives: Directives, name: string, sources: string[]): void {
  const inherited = directives
    .get('default-src')
    ?.filter((source) => name !== 'script-src' || !source.startsWith("'unsafe-"));
  directives.set(
    name,
    [...new Set([...(directives.get(name) ?? inherited ?? []), ...sources])].filter(
      (source) => source !== "'none'",
    ),
  );
}

function urlsOf(elements: HtmlElement[], tag: string, attribute: string): string[] {
  return elements.flatMap((element) =>
    element.tagName === tag ? (attributeOf(element, attribute) ?? []) : [],
  );
}
