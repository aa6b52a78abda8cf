import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Diagnostic, DiagnosticError, messageOf } from '../../diagnostics/diagnostic.ts';
import { cannotLoad, importCycle } from '../../diagnostics/element-messages.ts';
import { placed } from '../../diagnostics/place.ts';
import { attributeOf, elementsOf, type HtmlElement, parseHtml } from '../../html/document.ts';
import type { CompilerState, Resolver } from './state.ts';
import type { ComponentFile } from './tree.ts';

/** Where a reference is written: an element, and the file that holds it. */
export interface Place {
  file: Pick<ComponentFile, 'href' | 'contents'>;
  element: HtmlElement;
}

export function faultAt(diagnostic: Diagnostic, place: Place | undefined): DiagnosticError {
  if (!place) return new DiagnosticError(diagnostic);
  const { href, contents } = place.file;
  return new DiagnosticError(
    placed(
      diagnostic,
      href.startsWith('file:') ? fileURLToPath(href) : href,
      contents,
      place.element.sourceCodeLocation?.startOffset,
    ),
  );
}

export function isLink(element: HtmlElement, rel: string): boolean {
  return (
    element.tagName === 'link' && (attributeOf(element, 'rel') ?? '').toLowerCase().split(/\s+/).includes(rel)
  );
}

/** Reads the file that a reference leads to. If `known` has its text already, it is not read again. */
export async function follow(
  state: CompilerState,
  href: string,
  from: Place | undefined,
  known?: (href: string) => string | undefined,
): Promise<Place['file']> {
  try {
    if (href.trim() === '') throw new Error('the reference is empty');
    const parent: Resolver | undefined = from && { href: from.file.href, read: () => from.file.contents };
    const resolver = state.registry.factory(state, href, parent);
    state.sources.add(resolver.href);
    return { href: resolver.href, contents: known?.(resolver.href) ?? (await resolver.read()) };
  } catch (error) {
    throw error instanceof DiagnosticError ? error : faultAt(cannotLoad(href, messageOf(error)), from);
  }
}

/** Reads the tree of imports. */
export async function loadTree(state: CompilerState): Promise<void> {
  const loaded = new Map<string, ComponentFile>();
  const open = new Set<ComponentFile>();
  async function visit(href: string, from: Place | undefined): Promise<ComponentFile> {
    const found = await follow(state, href, from, (other) => loaded.get(other)?.contents);
    const known = loaded.get(found.href);
    if (known && open.has(known)) {
      const above = [...open];
      throw faultAt(
        importCycle(
          [...above.slice(above.indexOf(known)), known].map((each) =>
            decodeURIComponent(path.posix.basename(each.href)),
          ),
        ),
        from,
      );
    }
    if (known) return known;
    const file: ComponentFile = { ...found, imports: [], modules: [], styles: [], scripts: [] };
    loaded.set(file.href, file);
    open.add(file);
    for (const element of elementsOf(parseHtml(file.contents)).filter((each) => isLink(each, 'import'))) {
      file.imports.push(await visit(attributeOf(element, 'href') ?? '', { file, element }));
    }
    open.delete(file);
    return file;
  }
  for (const name of state.options.files) {
    // One letter and a colon is a Windows drive.
    const href = /^[a-z][\w+.-]+:/i.test(name)
      ? name
      : pathToFileURL(path.resolve(state.options.base, name)).href;
    state.tree.imports.push(await visit(href, undefined));
  }
}
