import {
  attributeOf,
  type HtmlElement,
  relationsOf,
  scriptFileOf,
  scriptTypeOf,
  textOf,
} from './document.ts';
import { type ImportMap, readImportMap, urlsIn } from './import-map.ts';

/** A script or a stylesheet that a page may fetch. */
export interface Load {
  kind: 'script' | 'style';
  url: string;
  /** The tag that fetches it. A URL in an import map has none. */
  element?: HtmlElement;
}

const OWN_HOST = 'own.invalid';

export function loadsOf(elements: HtmlElement[]): Load[] {
  return elements.flatMap((element): Load[] => {
    const type = scriptTypeOf(element);
    if (type === 'importmap')
      return importMapsIn([element])
        .flatMap(urlsIn)
        .map((url) => ({ kind: 'script', url }));
    const kind = type ? 'script' : linkKindOf(element);
    const url = type ? scriptFileOf(element) : attributeOf(element, 'href');
    return kind && url ? [{ kind, url, element }] : [];
  });
}

function linkKindOf(element: HtmlElement): Load['kind'] | undefined {
  const relations = relationsOf(element);
  if (relations.includes('stylesheet')) return 'style';
  if (relations.includes('modulepreload')) return 'script';
  const preloaded = relations.includes('preload') && attributeOf(element, 'as')?.toLowerCase();
  return preloaded === 'script' || preloaded === 'style' ? preloaded : undefined;
}

/** A map that is not JSON is left out, since a browser loads nothing through it. */
export function importMapsIn(elements: HtmlElement[]): ImportMap[] {
  return elements.flatMap((element) => {
    try {
      return scriptTypeOf(element) === 'importmap' ? readImportMap(JSON.parse(textOf(element))).map : [];
    } catch {
      return [];
    }
  });
}

/** The URL, unless it leads to the page's own origin. */
export function foreignUrl(url: string): URL | undefined {
  const parsed = URL.parse(url) ?? URL.parse(url, `https://${OWN_HOST}`);
  return parsed && parsed.host !== OWN_HOST ? parsed : undefined;
}

/** How a policy names the origin of a foreign URL. It has no way to name some, such as an IPv6 address. */
export function originSource(url: string): string | undefined {
  const parsed = foreignUrl(url);
  if (!parsed || !/^https?:$/.test(parsed.protocol) || !/^[a-z\d.-]+$/.test(parsed.hostname))
    return undefined;
  return URL.canParse(url) ? parsed.origin : parsed.host;
}
