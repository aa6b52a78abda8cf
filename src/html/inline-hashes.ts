import { createHash } from 'node:crypto';
import { attributeOf, elementsOf, type HtmlElement, parseHtml, scriptFileOf, textOf } from './document.ts';

export type Algorithm = 'sha256' | 'sha384' | 'sha512';

export interface InlineHashes {
  script: { elements: string[]; attributes: string[] };
  style: { elements: string[]; attributes: string[] };
}

/** A hash as a policy writes it, quotes included. */
export function cspHash(text: string, algorithm: Algorithm = 'sha256'): string {
  return `'${algorithm}-${createHash(algorithm).update(text).digest('base64')}'`;
}

/** Browsers hash what the parser gives them, with line ends and entities resolved, so this takes parsed elements. */
export function inlineHashes(elements: HtmlElement[], algorithm?: Algorithm): InlineHashes {
  const hashes: InlineHashes = {
    script: { elements: [], attributes: [] },
    style: { elements: [], attributes: [] },
  };
  for (const element of elements.flatMap(withFramed)) {
    if (element.tagName === 'script' && scriptFileOf(element) === undefined)
      hashes.script.elements.push(cspHash(textOf(element), algorithm));
    if (element.tagName === 'style') hashes.style.elements.push(cspHash(textOf(element), algorithm));
    for (const { name, value } of element.attrs) {
      const kind = attributeKindOf(name);
      if (kind) hashes[kind].attributes.push(cspHash(value, algorithm));
    }
  }
  return hashes;
}

/** The sources with which a directive allows this code. */
export function hashSources({ elements, attributes }: InlineHashes['script']): string[] {
  return [...elements, ...attributes, ...(attributes.length > 0 ? ["'unsafe-hashes'"] : [])];
}

/** The kind of code that an attribute holds, if any. */
export function attributeKindOf(name: string): keyof InlineHashes | undefined {
  if (name === 'style') return 'style';
  return /^on[a-z]+$/.test(name) ? 'script' : undefined;
}

/** The document in an `<iframe srcdoc>` is under the policy of the page around it. */
function withFramed(element: HtmlElement): HtmlElement[] {
  const framed = element.tagName === 'iframe' && attributeOf(element, 'srcdoc');
  return framed ? [element, ...elementsOf(parseHtml(framed)).flatMap(withFramed)] : [element];
}
