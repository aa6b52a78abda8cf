import { fileURLToPath } from 'node:url';
import type { Plugin } from 'rollup';
import { type BuildOutput, PLAIN_MODULE, type Service } from '../../service/contract.ts';
import { closedScript, styleTag, templateTag } from './render.ts';
import { PHASES, run } from './run.ts';

const HTML_IMPORT = /<dom-module\b|<link\b[^>]*\brel=["']?import\b/i;

/**
 * A service that lets a script import an HTML import. That registers its templates, adds its styles and runs its
 * scripts.
 */
export function htmlImportsService(): Service {
  /** The files that an HTML import links to. They are HTML imports too, even if their text does not look like one. */
  const imported = new Set<string>();
  const markups = new Map<string, string>();

  const plugin: Plugin = {
    name: 'html-imports',
    transform: {
      filter: { id: /\.html$/ },
      async handler(source, id) {
        const isTemplate = /^(?:\s|<!--.*?-->)*<template\b/s.test(source);
        if (!imported.has(id) && (isTemplate || !HTML_IMPORT.test(source))) return null;
        const { tree, sources } = await run({ files: [id], plugins: [PHASES.SOURCES] });
        for (const href of sources) this.addWatchFile(fileURLToPath(href));
        const { imports = [], modules = [], styles = [], scripts = [] } = tree.imports[0] ?? {};
        const dependencies = imports.map(({ href }) => fileURLToPath(href));
        for (const file of dependencies) imported.add(file);

        const markup = [
          ...modules.flatMap(({ templates }) => templates.map(templateTag)),
          ...styles.map(styleTag),
        ].join('');
        markups.set(id, markup);
        const code = [
          ...dependencies.map((file) => `import ${JSON.stringify(file)};`),
          `document.head.insertAdjacentHTML('beforeend', ${JSON.stringify(markup)});`,
          `(function () {\n${scripts.map(closedScript).join('\n')}\n}).call(window);`,
        ];
        return { code: code.join('\n'), map: { mappings: '' }, meta: PLAIN_MODULE };
      },
    },
  };
  return {
    name: 'HTML imports',
    pivots: [],
    initialize: () => markups.clear(),
    getPlugin: () => plugin,
    finalize({ pages }: BuildOutput) {
      const sorted = [...markups.values()].toSorted();
      for (const page of pages) page.addedMarkup.push(...sorted);
    },
  };
}
