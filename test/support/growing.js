import { zipSync } from 'fflate';
import { build, compile, release } from 'quayside';
import { compileHtmlImports } from 'quayside/html-imports';

const APP = 'src/modules/x/app';
const each = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const text = (count, make) => each(count, make).join('\n');
const named = (count, make) => Object.fromEntries(each(count, make));
const app = (code = '', files = {}) => ({
  [`${APP}/app.js`]: `import { LightningElement } from 'lwc';\n${code}\nexport default class extends LightningElement {}`,
  [`${APP}/app.html`]: '<template></template>',
  ...files,
});
const using = (count, specifier) =>
  `${text(count, (n) => `import a${n} from '${specifier(n)}';`)}\nconsole.log([${each(count, (n) => `a${n}`)}]);`;
const label = (n) => `@salesforce/label/c.text${n}`;

async function buildIn(projectDir) {
  return (await build({ projectDir, mode: 'dev', cache: false, compilerConfig: { workers: 0 } })).success;
}
const failing = async (projectDir) => !(await buildIn(projectDir));

/**
 * Each way in which an input can grow: its files at a size, a size that takes a moment, and a job that says whether it
 * ended as it should.
 */
export const GROWING = Object.entries({
  'functions in a script': {
    size: 2_000,
    files: (count) => app(text(count, (n) => `globalThis.f${n} = (a) => a + ${n} + process.env.NODE_ENV;`)),
  },
  'members of a class, with metadata': {
    size: 1_000,
    files: () => ({}),
    async run(baseDir, count) {
      const members = text(count, (n) => `/** Number ${n} */\n@api member${n};`);
      const source = `import { LightningElement, api } from 'lwc'; export default class extends LightningElement { ${members} }`;
      return (
        (await compile({ namespace: 'x', name: 'a', baseDir, files: { a: source } })).result.metadata
          .classMembers.length === count
      );
    },
  },
  'elements in a template': {
    size: 300,
    files: (count) =>
      app('', {
        [`${APP}/app.html`]: `<template>${text(count, (n) => `<p title={a${n}}>${n}</p>`)}</template>`,
      }),
  },
  'rules in a stylesheet': {
    size: 1_500,
    files: (count) => app('', { [`${APP}/app.css`]: text(count, (n) => `.a${n} { top: ${n}px }`) }),
  },
  'URLs in a global stylesheet': {
    size: 1_000,
    files: (count) =>
      app('', {
        'quayside.config.json': { app: { styles: ['a.css'] } },
        'a.css': text(count, (n) => `.a${n} { background: url(a.svg) }`),
        'a.svg': '<svg/>',
      }),
  },
  'keys in a JSON module': {
    size: 3_000,
    files: (count) =>
      app(
        using(1, () => './a.json'),
        { [`${APP}/a.json`]: named(count, (n) => [`a${n}`, n]) },
      ),
  },
  'scripts in a page, with a policy': {
    size: 2_000,
    files: (count) =>
      app('', {
        'quayside.config.json': { csp: true },
        'src/index.html': text(count, (n) => `<script>a(${n})</script><img src="a${n}.png">`),
      }),
  },
  'JSON labels': {
    size: 1_000,
    files: (count) =>
      app(using(count, label), { 'labels/en.json': { c: named(count, (n) => [`text${n}`, `${n}`]) } }),
  },
  'XML labels': {
    size: 3_000,
    files: (count) =>
      app('', {
        'labels/a.labels-meta.xml': `<CustomLabels>${text(count, (n) => `<labels><fullName>a${n}</fullName><value>é&amp;</value></labels>`)}</CustomLabels>`,
      }),
  },
  'files in a folder': {
    size: 300,
    files: (count) =>
      app(
        using(count, (n) => `./m${n}.js`),
        named(count, (n) => [`${APP}/m${n}.js`, `export default ${n};`]),
      ),
  },
  'imports in a chain': {
    size: 50,
    files: (count) =>
      app(
        using(1, () => './m0.js'),
        {
          ...named(count, (n) => [
            `${APP}/m${n}.js`,
            `import a from './m${n + 1}.js'; export default a + 1;`,
          ]),
          [`${APP}/m${count}.js`]: 'export default 0;',
        },
      ),
  },
  'static resources': {
    size: 300,
    files: (count) =>
      app(
        using(count, (n) => `@salesforce/resourceUrl/r${n}`),
        named(count, (n) => [`staticresources/r${n}.txt`, `${n}`]),
      ),
  },
  'files in a zip': {
    size: 500,
    files: (count) =>
      app(
        using(1, () => '@salesforce/resourceUrl/a'),
        { 'staticresources/a.zip': zipSync(named(count, (n) => [`${n}.txt`, Buffer.from(`${n}`)])) },
      ),
  },
  pivots: {
    size: 500,
    files: (count) => app('', { 'quayside.config.json': { pivots: { brand: each(count, (n) => `b${n}`) } } }),
  },
  globs: {
    size: 1_000,
    files: (count) => app('', { 'quayside.config.json': { externals: each(count, (n) => `e${n}/{a,b}*`) } }),
  },
  'errors in a file': {
    size: 500,
    files: (count) => app(using(count, (n) => `./missing${n}.js`)),
    run: failing,
  },
  'entries of a library': {
    size: 50,
    files: (count) => ({
      'quayside.config.json': {
        library: { minify: false, entries: named(count, (n) => [`./e${n}`, `src/e${n}.js`]) },
      },
      ...named(count, (n) => [`src/e${n}.js`, `export const a = ${n};`]),
    }),
    run: async (projectDir) => (await release({ projectDir, cache: false }, { writeExports: true })).success,
  },
  'HTML imports in a chain': {
    size: 500,
    files: (count) => ({
      ...named(count, (n) => [
        `m${n}.html`,
        `<link rel="import" href="m${n + 1}.html"><dom-module id="m-${n}"></dom-module>`,
      ]),
      [`m${count}.html`]: '',
    }),
    run: async (base, count) =>
      (await compileHtmlImports({ base, files: ['m0.html'] })).tree.modules.length === count,
  },
}).map(([name, growth]) => ({ name, run: buildIn, ...growth }));
