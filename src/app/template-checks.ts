import { pageMayBreak } from '../diagnostics/app-messages.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { placed } from '../diagnostics/place.ts';
import { FileTree } from '../files/file-tree.ts';
import { attributeOf, type HtmlElement, isPolicyMeta } from '../html/document.ts';
import type { AppRoute } from './routes.ts';

const RELATIVE_URL = /^(?![a-z][a-z\d+.-]*:|[/#?{]|$)/i;

/** What a template holds that would break the built page. `isNested` tells that the page is also served from a subfolder. */
export function checkTemplate(
  elements: HtmlElement[],
  { template: file, html }: AppRoute,
  isNested: boolean,
): Diagnostic[] {
  if (file === undefined) return [];
  const source = new FileTree().readText(file);
  const at = (text: string, problem: Diagnostic): Diagnostic =>
    placed(problem, file, source, source.includes(text) ? source.indexOf(text) : undefined);
  const hasBase = elements.some((element) => element.tagName === 'base' && attributeOf(element, 'href'));

  return elements.flatMap((element) => {
    const policy = isPolicyMeta(element) ? attributeOf(element, 'content') : undefined;
    const scripts =
      /(?:^|;)\s*script-src\s[^;]*/.exec(policy ?? '') ?? /(?:^|;)\s*default-src\s[^;]*/.exec(policy ?? '');
    if (policy && scripts && !scripts[0].includes("'unsafe-inline'")) {
      return [
        at(
          policy,
          pageMayBreak(
            "The template's own policy will block the inline script that starts the application",
            'Move it to `csp.directives`.',
          ),
        ),
      ];
    }
    const { tagName, sourceCodeLocation: written } = element;
    const tag = html.slice(written?.startTag?.startOffset ?? 0, written?.startTag?.endOffset ?? 0);
    if (tagName.includes('-') && tag.endsWith('/>') && element.childNodes.some((child) => 'tagName' in child))
      return [
        at(
          tag,
          pageMayBreak(
            `In HTML, "/>" does not end <${tagName}>, so what follows is inside it`,
            `Write </${tagName}>.`,
          ),
        ),
      ];
    const url = attributeOf(element, element.tagName === 'link' ? 'href' : 'src');
    if (!isNested || hasBase || url === undefined || !RELATIVE_URL.test(url)) return [];
    return [
      at(
        url,
        pageMayBreak(
          `The relative URL "${url}" leads elsewhere on the pages in subfolders`,
          'Start it with {{basePath}}/.',
        ),
      ),
    ];
  });
}
