import { externalNotSupplied } from '../diagnostics/app-messages.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { elementsOf, parseHtml, scriptFileOf, scriptTypeOf, textOf } from '../html/document.ts';
import { mapsSpecifier } from '../html/import-map.ts';
import { importMapsIn } from '../html/loads.ts';
import { isUrl } from './chunk.ts';
import type { Page } from './pages.ts';

/** Warns of each external that the application imports, and that nothing in the finished page can supply. */
export function checkExternals(page: Page, format: string): Diagnostic[] {
  if (page.leftToPage.length === 0) return [];
  const elements = elementsOf(parseHtml(page.html));
  const maps = importMapsIn(elements);
  const isMapped = (specifier: string): boolean => maps.some((map) => mapsSpecifier(map, specifier));
  // What a script with a file defines cannot be seen from here.
  const mayDefine = (specifier: string): boolean =>
    elements.some(
      (element) =>
        scriptTypeOf(element) !== undefined &&
        scriptTypeOf(element) !== 'importmap' &&
        (scriptFileOf(element) !== undefined ||
          ['"', "'", '`'].some((quote) => textOf(element).includes(quote + specifier + quote))),
    );

  return page.leftToPage
    .filter((specifier) =>
      format === 'amd' ? !mayDefine(specifier) : !isMapped(specifier) && !isUrl(specifier),
    )
    .map((specifier) =>
      page.template.placedAtText(externalNotSupplied(specifier, format === 'amd'), JSON.stringify(specifier)),
    );
}
