import path from 'node:path';
import type { Plugin } from 'rollup';
import * as v from 'valibot';
import { pathNotFound } from '../../diagnostics/app-messages.ts';
import { checkOptions, nonEmptyText } from '../../diagnostics/check-options.ts';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { FileTree } from '../../files/file-tree.ts';
import { literalPattern } from '../../globs/globs.ts';
import { withoutExtension } from '../../files/paths.ts';
import { filesUnder } from '../../files/walk.ts';
import { attributeOf, elementsOf, parseHtml } from '../../html/document.ts';
import { splice } from '../../html/markup.ts';
import {
  type BuildOutput,
  PLAIN_MODULE,
  type PublicConfig,
  type Service,
  type ServiceClass,
} from '../../service/contract.ts';
import { minifyEntries } from './build.ts';
import { minifyCss, minifyHtml, type MinifyOptions } from './minify.ts';

export interface PartsServiceOptions extends Omit<MinifyOptions, 'terserOptions'> {
  /** The folders of plain elements, relative to the project. The default is `src/elements`. */
  dirs?: readonly string[];
  /** Whether an element's tags in a page get its markup as declarative shadow DOM. */
  declarativeShadowDom?: boolean;
}

const schema = v.object({
  dirs: v.optional(v.pipe(v.array(nonEmptyText), v.nonEmpty('it is empty')), ['src/elements']),
  declarativeShadowDom: v.optional(v.boolean()),
  ...minifyEntries,
});

/** A service that lets plain elements import their `.html` and `.css` as minified text. */
export function partsService(options: PartsServiceOptions = {}): ServiceClass {
  const { dirs } = checkOptions(schema, options).options;
  const minified = (source: string, file: string, onImport?: (file: string) => void): Promise<string> =>
    file.endsWith('.css') ? minifyCss(source, file, options, onImport) : minifyHtml(source, file, options);

  return class implements Service {
    readonly name = 'parts';
    readonly pivots = [];
    // A minifier's options may hold functions, which cannot go into a cache key. So with such options nothing is
    // cached.
    readonly cacheKey =
      options.htmlminOptions || options.cleancssOptions
        ? undefined
        : JSON.stringify([dirs, options.minifySkip]);
    readonly #folders: string[];

    constructor({ projectDir }: PublicConfig) {
      const files = new FileTree();
      this.#folders = dirs.map((dir) => files.realFolder(path.resolve(projectDir, dir)));
      const missing = this.#folders.find((folder) => files.probe(folder) !== 'folder');
      if (missing) throw new DiagnosticError(pathNotFound('dirs', missing));
    }

    getPlugin(): Plugin {
      const id = this.#folders.map(
        (folder) => new RegExp(`^${literalPattern(folder.replaceAll('\\', '/'))}/`),
      );
      return {
        name: 'parts',
        transform: {
          filter: { id },
          async handler(source, file) {
            if (!/\.(?:html|css)$/.test(file)) return { meta: PLAIN_MODULE };
            const text = await minified(source, file, (inlined) => this.addWatchFile(inlined));
            return {
              code: `export default ${JSON.stringify(text)};`,
              map: { mappings: '' },
              meta: PLAIN_MODULE,
            };
          },
        },
      };
    }

    /**
     * Adds the elements' markup to the pages. It reads the files again, because the plugin does not run when the
     * bundle comes from the cache.
     */
    async finalize({ pages }: BuildOutput): Promise<void> {
      const files = new FileTree();
      const markups = new Map<string, string>();
      const parts = this.#folders
        .flatMap((folder) => filesUnder(files, folder))
        .filter(({ relative }) => /\.(?:html|css)$/.test(relative));
      // The walk is sorted, so an element's stylesheet comes before its markup.
      for (const { path: file } of parts) {
        const text = await minified(files.readText(file), file);
        const stem = withoutExtension(file);
        markups.set(
          stem,
          (markups.get(stem) ?? '') + (file.endsWith('.css') ? `<style>${text}</style>` : text),
        );
      }
      const byTag = new Map(
        [...markups]
          .filter(([stem]) => files.kindOf(`${stem}.html`))
          .map(([stem, markup]) => [path.basename(stem), markup]),
      );
      for (const page of pages) {
        page.addedMarkup.push(...markups.values());
        if (options.declarativeShadowDom) page.html = withShadowRoots(page.html, byTag);
      }
    }
  };
}

function withShadowRoots(html: string, byTag: Map<string, string>): string {
  const edits = elementsOf(parseHtml(html)).flatMap(({ tagName, childNodes, sourceCodeLocation }) => {
    const markup = tagName.includes('-') ? byTag.get(tagName) : undefined;
    const start = sourceCodeLocation?.startTag?.endOffset;
    const hasRoot = childNodes.some(
      (child) => 'tagName' in child && attributeOf(child, 'shadowrootmode') !== undefined,
    );
    return markup === undefined || start === undefined || hasRoot
      ? []
      : [{ start, text: `<template shadowrootmode="open">${markup}</template>` }];
  });
  return splice(html, edits);
}
