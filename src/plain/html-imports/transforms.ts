import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { invalidOption } from '../../diagnostics/messages.ts';
import { FileTree } from '../../files/file-tree.ts';
import { elementsOf, parseHtml } from '../../html/document.ts';
import { type Algorithm, hashSources, inlineHashes } from '../../html/inline-hashes.ts';
import { startTag } from '../../html/markup.ts';
import { templateTag } from './render.ts';
import type { CompilerState } from './state.ts';
import type { ComponentTemplate } from './tree.ts';

const templatesOf = ({ tree }: CompilerState): ComponentTemplate[] =>
  tree.modules.flatMap(({ templates }) => templates);

/** Trims each part, and removes the common indentation from styles and scripts. */
export function trim(state: CompilerState): () => void {
  return () => {
    const templates = templatesOf(state);
    for (const trait of [
      ...state.tree.files.flatMap(({ styles, scripts }) => [...styles, ...scripts]),
      ...templates.flatMap(({ styles }) => styles),
    ]) {
      const indents = trait.contents.match(/^[ \t]*(?=\S)/gm) ?? [];
      const common = indents.reduce((least, { length }) => Math.min(least, length), trait.contents.length);
      // Indentation inside a string is part of its value.
      const hasLongString = /`|\\\r?\n/.test(trait.contents);
      trait.contents = (
        hasLongString ? trait.contents : trait.contents.replace(new RegExp(`^[ \\t]{${common}}`, 'gm'), '')
      ).trim();
    }
    for (const template of templates) template.contents = template.contents.trim();
  };
}

/** Writes a Content Security Policy that allows the templates' styles, as text and as a `<meta>`. */
export function csp(
  state: CompilerState,
  { sha = 'sha256', name = 'csp' }: { sha?: Algorithm; name?: string },
): () => void {
  return () => {
    const hashes = inlineHashes(
      elementsOf(parseHtml(templatesOf(state).map(templateTag).join(''))),
      sha,
    ).style;
    const content = [...new Set(['style-src', "'self'", ...hashSources(hashes)])].join(' ');
    state.getFile(`${name}.txt`).append(content);
    state
      .getFile(`${name}.html`)
      .append(startTag('meta', { 'http-equiv': 'Content-Security-Policy', content }));
  };
}

function stylesheetOf(
  { id }: ComponentTemplate,
  { options: { stylesheets = {}, out } }: CompilerState,
): string {
  return path.resolve(
    out,
    Object.hasOwn(stylesheets, id) ? (stylesheets[id] ?? '') : `${encodeURIComponent(id)}.css`,
  );
}

/** Writes each template's styles to a file of their own, to be edited and injected again. */
export function styleExtract(state: CompilerState): () => void {
  return () => {
    for (const template of templatesOf(state))
      for (const { contents } of template.styles)
        state.getFile(stylesheetOf(template, state)).append(contents);
  };
}

/** Replaces a template's styles with the file that `style-extract` wrote for it, if that exists. */
export function styleInject(state: CompilerState): () => void {
  return () => {
    for (const template of templatesOf(state)) {
      const file = stylesheetOf(template, state);
      if (!fs.existsSync(file) && !Object.hasOwn(state.options.stylesheets ?? {}, template.id)) continue;
      template.styles = [{ href: pathToFileURL(file).href, contents: new FileTree().readText(file) }];
    }
  };
}

export function skate(): never {
  throw new DiagnosticError(
    invalidOption(
      'transforms',
      '"skate" is not supported',
      "Clone the template in the element's own script, or write the component in LWC.",
    ),
  );
}
