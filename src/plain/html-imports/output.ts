import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { throwErrors } from '../../diagnostics/diagnostic.ts';
import { wouldOverwrite } from '../../diagnostics/element-messages.ts';
import { FileTree } from '../../files/file-tree.ts';
import { portablePath, urlOf } from '../../files/paths.ts';
import { writeTogether } from '../../output/write.ts';
import { parseHtml } from '../../html/document.ts';
import { landmarksOf } from '../../html/landmarks.ts';
import { escapeHtml, splice, startTag } from '../../html/markup.ts';
import { splitAtImports } from '../css-preamble.ts';
import { closedScript, templateTag } from './render.ts';
import { type CompilerState, mainFile, type OutputFile } from './state.ts';

export function generateFiles(state: CompilerState): void {
  const { files, modules } = state.tree;
  mainFile(state, 'html').contents.push(...modules.flatMap(({ templates }) => templates.map(templateTag)));
  mainFile(state, 'css').contents.push(
    ...withImportsFirst(files.flatMap(({ styles }) => styles.map(({ contents }) => contents))),
  );
  mainFile(state, 'js').contents.push(...files.flatMap(({ scripts }) => scripts.map(closedScript)));
}

function withImportsFirst(sheets: string[]): string[] {
  const halves = sheets.map(splitAtImports);
  return [...halves.flatMap(([imports]) => imports.trim() || []), ...halves.map(([, rest]) => rest)];
}

/** Writes a page that holds the templates and loads the styles and the scripts. */
export function page(
  state: CompilerState,
  { file = 'index.html', template }: { file?: string; template?: string },
): () => void {
  return () => {
    const files = new FileTree();
    const source = template && files.realPath(path.resolve(state.options.base, template));
    if (source) state.sources.add(pathToFileURL(source).href);
    const html = source
      ? files.readText(source)
      : `<!doctype html><html><head><meta charset="utf-8"><title>${escapeHtml(state.options.name)}</title></head><body></body></html>`;
    const output = state.getFile(file);
    const urlTo = (other: OutputFile): string =>
      urlOf('.', portablePath(path.dirname(output.file), other.file));
    const tags = [
      mainFile(state, 'html').getFileContents(),
      startTag('link', { rel: 'stylesheet', href: urlTo(mainFile(state, 'css')) }),
      `${startTag('script', { defer: true, src: urlTo(mainFile(state, 'js')) })}</script>`,
    ];
    output.append(splice(html, [{ start: landmarksOf(parseHtml(html)).headEnd, text: tags.join('') }]));
  };
}

/** Writes the output. If any file would replace a source, or an existing file without `force`, none is written. */
export function writeFiles({ output, sources, options }: CompilerState): void {
  const files = new FileTree();
  throwErrors(
    Object.keys(output).flatMap((file) => {
      const isSource = sources.has(pathToFileURL(files.realPath(file)).href);
      return isSource || (!options.force && fs.existsSync(file))
        ? [{ ...wouldOverwrite(isSource), filename: file }]
        : [];
    }),
  );
  writeTogether(Object.values(output).map((each) => [each.file, each.getFileContents()]));
}
