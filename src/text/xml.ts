import { createRequire } from 'node:module';
import type * as ParseXml from '@rgrove/parse-xml';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { syntaxError } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

export type XmlElement = ParseXml.XmlElement;

/** The root element. Values stay text, and entities that a document defines are refused, not expanded. */
export function parseXml(source: string, filename: string): XmlElement {
  const xml = createRequire(import.meta.url)('@rgrove/parse-xml') as typeof ParseXml;
  try {
    return xml.parseXml(source, { includeOffsets: true, preserveComments: true }).root as XmlElement;
  } catch (error) {
    if (!(error instanceof xml.XmlError)) throw error;
    const problem = syntaxError(`Invalid XML: ${error.message.replace(/ \(line .*/s, '')}`);
    throw new DiagnosticError(placed(problem, filename, source, { line: error.line, column: error.column }));
  }
}

export function childElements(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement => child.type === 'element' && (child as XmlElement).name === name,
  );
}

export function childText(parent: XmlElement, name: string): string | undefined {
  return childElements(parent, name)[0]?.text;
}

/** An element's text, with any tags in it kept as text. */
export function innerText({ children }: XmlElement): string {
  return children
    .map((child) => {
      if (child.type !== 'element') return 'text' in child ? child.text : '';
      const element = child as XmlElement;
      const attributes = Object.entries(element.attributes).map(
        ([name, value]) => ` ${name}="${value.replaceAll('"', '&quot;')}"`,
      );
      const opening = `<${element.name}${attributes.join('')}`;
      return element.children.length === 0
        ? `${opening}/>`
        : `${opening}>${innerText(element)}</${element.name}>`;
    })
    .join('');
}
