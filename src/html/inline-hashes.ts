import { createHash } from 'node:crypto';
import { attributeOf, type HtmlElement, textOf } from './document.ts';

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
  for (const element of elements) {
    // An SVG script names its file in `href`.
    const file = attributeOf(element, element.namespaceURI.endsWith('/svg') ? 'href' : 'src');
    if (element.tagName === 'script' && file === undefined)
      hashes.script.elements.push(cspHash(textOf(element), algorithm));
    if (element.tagName === 'style') hashes.style.elements.push(cspHash(textOf(element), algorithm));
    for (const { name, value } of element.attrs) {
      if (name === 'style') hashes.style.attributes.push(cspHash(value, algorithm));
      else if (/^on[a-z]+$/.test(name)) hashes.script.attributes.push(cspHash(value, algorithm));
    }
  }
  return hashes;
}

/** The sources with which a directive allows this code. */
export function hashSources({ elements, attributes }: InlineHashes['script']): string[] {
  return [...elements, ...attributes, ...(attributes.length > 0 ? ["'unsafe-hashes'"] : [])];
}
