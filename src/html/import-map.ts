import { isObject, type JsonObject } from '../text/json.ts';
import { inlineJson, startTag } from './markup.ts';

/** An entry's value is kept as it is written: to a browser, one that is no URL blocks its specifier. */
export interface ImportMap {
  imports: JsonObject;
  scopes: Record<string, JsonObject>;
  integrity: JsonObject;
}

/** `malformed` names the parts that are not objects, and so are left out. */
export function readImportMap(json: unknown): { map: ImportMap; malformed: string[] } {
  const malformed: string[] = [];
  const objectOf = (value: unknown, name: string): JsonObject => {
    if (value !== undefined && !isObject(value)) malformed.push(name);
    return isObject(value) ? value : {};
  };
  const whole = objectOf(json, 'The import map');
  const part = (key: string): JsonObject => objectOf(whole[key], `"${key}" in the import map`);
  const scopes = Object.entries(part('scopes')).map(
    ([scope, imports]) => [scope, objectOf(imports, `The scope "${scope}" of the import map`)] as const,
  );
  return {
    map: { imports: part('imports'), scopes: Object.fromEntries(scopes), integrity: part('integrity') },
    malformed,
  };
}

/** Where two maps have the same entry the earlier one wins, as in a browser that reads several. */
export function mergeImportMaps(maps: ImportMap[]): ImportMap {
  // A browser takes the last of two spellings of one URL, so the winners go last.
  const merge = (parts: JsonObject[]): JsonObject =>
    Object.fromEntries(parts.toReversed().flatMap((part) => Object.entries(part)));
  const scopes = new Map<string, JsonObject>();
  for (const [scope, imports] of maps.flatMap((map) => Object.entries(map.scopes)))
    scopes.set(scope, merge([scopes.get(scope) ?? {}, imports]));
  return {
    imports: merge(maps.map(({ imports }) => imports)),
    scopes: Object.fromEntries(scopes),
    integrity: merge(maps.map(({ integrity }) => integrity)),
  };
}

function entriesOf({ imports, scopes }: ImportMap): [string, unknown][] {
  return [imports, ...Object.values(scopes)].flatMap((entries) => Object.entries(entries));
}

export function urlsIn(map: ImportMap): string[] {
  return entriesOf(map).flatMap(([, url]) => (typeof url === 'string' ? [url] : []));
}

/** Whether the map has an entry for a specifier, in any scope. */
export function mapsSpecifier(map: ImportMap, specifier: string): boolean {
  return entriesOf(map).some(([key]) => (key.endsWith('/') ? specifier.startsWith(key) : specifier === key));
}

export function importMapTag(map: ImportMap, nonce: string | undefined): string {
  const parts = Object.entries(map).filter(([, part]: [string, object]) => Object.keys(part).length > 0);
  return `${startTag('script', { type: 'importmap', nonce })}${inlineJson(Object.fromEntries(parts))}</script>`;
}
