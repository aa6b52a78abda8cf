import { attributeOf, elementsOf, type HtmlDocument, type HtmlElement } from './document.ts';

/** The offsets at which things can be added to a page. HTML lets any of the surrounding tags be left out. */
export interface Landmarks {
  /** The `<html>` element, if its tag is written. */
  root: HtmlElement | undefined;
  /** Where that tag would go. */
  afterDoctype: number;
  /** In the head, before anything that loads or runs. It is after the charset where that comes early enough. */
  headStart: number;
  /** Whether the charset is declared before `headStart`. */
  hasCharset: boolean;
  headEnd: number;
}

const INERT = new Set(['meta', 'title', 'base']);

export function landmarksOf(document: HtmlDocument): Landmarks {
  const elements = elementsOf(document);
  const [html, head] = elements;
  const afterDoctype =
    document.childNodes.find((node) => node.nodeName === '#documentType')?.sourceCodeLocation?.endOffset ?? 0;
  const opening =
    head?.sourceCodeLocation?.startTag?.endOffset ??
    html?.sourceCodeLocation?.startTag?.endOffset ??
    afterDoctype;

  const inHead = head?.childNodes.filter((node) => 'tagName' in node) ?? [];
  const firstActive = inHead.findIndex((element) => !INERT.has(element.tagName));
  const charset = (firstActive === -1 ? inHead : inHead.slice(0, firstActive)).find(declaresCharset);
  return {
    root: html?.sourceCodeLocation?.startTag ? html : undefined,
    afterDoctype,
    headStart: charset?.sourceCodeLocation?.endOffset ?? opening,
    hasCharset: charset !== undefined,
    headEnd: Math.max(
      head?.sourceCodeLocation?.endTag?.startOffset ?? 0,
      inHead.at(-1)?.sourceCodeLocation?.endOffset ?? opening,
    ),
  };
}

function declaresCharset(element: HtmlElement): boolean {
  const isContentType = attributeOf(element, 'http-equiv')?.toLowerCase() === 'content-type';
  return element.tagName === 'meta' && (isContentType || attributeOf(element, 'charset') !== undefined);
}
