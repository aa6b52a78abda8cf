import { literalText, offsetsOf, parseAnyScript, requiredBy, visitAround } from '../syntax/parse.ts';
import type { SourceKind } from './source-kind.ts';

/** An import as its author wrote it, and where. */
export interface WrittenImport {
  specifier: string;
  offset: number;
}

const LOOSE_SCRIPT_IMPORT = /\b(?:from|import|require)\s*\(?\s*(?=['"](.+?)['"])/g;
const CUSTOM_TAG = /<!--.*?-->|<([a-z][\w]*-[\w-]+)/gs;
const STYLE_IMPORT =
  /\/\*.*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|@import\s*(?:url\(\s*)?['"]?([^'");\s]+)/gs;

/**
 * The imports in a source that has not been compiled, even a broken one. This is for placing
 * diagnostics and for reading on past an error, never for bundling.
 */
export function writtenImports(source: string, kind: SourceKind | undefined): WrittenImport[] {
  if (kind === 'template') return matches(source, CUSTOM_TAG, specifierOfTag);
  if (kind === 'style') return matches(source, STYLE_IMPORT, (specifier) => specifier);
  return scriptImports(source);
}

function matches(source: string, pattern: RegExp, toSpecifier: (text: string) => string): WrittenImport[] {
  return [...source.matchAll(pattern)].flatMap(({ 1: text, index }) =>
    text ? [{ specifier: toSpecifier(text), offset: index }] : [],
  );
}

function specifierOfTag(tag: string): string {
  return tag.replace('-', '/').replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

function scriptImports(source: string): WrittenImport[] {
  const loose = [...source.matchAll(LOOSE_SCRIPT_IMPORT)].map(({ 0: keyword, 1: specifier = '', index }) => ({
    specifier,
    offset: index + keyword.length,
  }));
  const { program, errors } = parseAnyScript(source);
  if (errors.length > 0) return loose;

  const found: WrittenImport[] = [];
  const offsets = offsetsOf(/\b(?:import|export|require)\b/g, source);
  visitAround(program, offsets, (node) => {
    const request = 'source' in node ? node.source : requiredBy(node);
    const specifier = request ? literalText(request) : undefined;
    if (request && specifier !== undefined) found.push({ specifier, offset: request.start });
    return false;
  });
  return found;
}

export function hasStyleAttribute(template: string): boolean {
  return /\sstyle\s*=/i.test(template);
}
