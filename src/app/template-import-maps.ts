import { importMapEntryIgnored, invalidImportMap } from '../diagnostics/app-messages.ts';
import { DiagnosticError, throwErrors } from '../diagnostics/diagnostic.ts';
import { offsetAt } from '../diagnostics/place.ts';
import { diagnosticsOf, type Report } from '../diagnostics/report.ts';
import { parseJson } from '../text/json.ts';
import { nestingFault } from '../text/nesting.ts';
import { attributeOf, type HtmlElement } from '../html/document.ts';
import { type ImportMap, importMapTag, mergeImportMaps, readImportMap } from '../html/import-map.ts';
import type { AppRoute } from './routes.ts';

/**
 * Some browsers heed only a page's first import map. So this reads the template's, and returns what makes one tag
 * of them and Quayside's own, if there is any map at all.
 */
export function joinImportMaps(
  scripts: HtmlElement[],
  route: AppRoute,
  report: Report,
): (built: ImportMap | undefined) => string[] {
  const own = mergeImportMaps(scripts.map((script) => mapOf(script, route, report)));
  const nonce = scripts.map((script) => attributeOf(script, 'nonce')).find(Boolean);
  return (built) => {
    if (!built) return scripts.length > 0 ? [importMapTag(own, nonce)] : [];
    for (const [key, url] of Object.entries(own.imports))
      if (Object.hasOwn(built.imports, key) && built.imports[key] !== url)
        report.add(route.placedAtText(importMapEntryIgnored(key), JSON.stringify(key)));
    return [importMapTag(mergeImportMaps([built, own]), nonce)];
  };
}

function mapOf(script: HtmlElement, route: AppRoute, report: Report): ImportMap {
  const { startOffset = 0, endOffset, startTag, endTag } = script.sourceCodeLocation ?? {};
  if (attributeOf(script, 'src') !== undefined) {
    const problem = invalidImportMap('An import map with `src`', 'Put its JSON inside the tag.');
    report.add(route.placedAt(problem, startOffset));
    return readImportMap({}).map;
  }
  const start = startTag?.endOffset ?? 0;
  const { map, malformed } = readImportMap(jsonAt(route, start, endTag?.startOffset ?? endOffset));
  for (const part of malformed)
    report.add(route.placedAt(invalidImportMap(part, 'Make it a JSON object.'), startOffset));
  return map;
}

function jsonAt(route: AppRoute, start: number, end: number | undefined): unknown {
  const text = route.html.slice(start, end);
  try {
    throwErrors([nestingFault(text, 'importmap.json', '') ?? []].flat());
    return parseJson(text, '');
  } catch (error) {
    const [fault] = diagnosticsOf(error);
    if (!fault) throw error;
    throw new DiagnosticError(
      route.placedAt(fault, start + (fault.location ? offsetAt(text, fault.location) : 0)),
    );
  }
}
