import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { transform } from 'quayside';
import { describe, expect, test } from 'vitest';
import { mount, styleOf } from '../support/browser.js';
import {
  compileCleanly,
  compileMain,
  component,
  installed,
  link,
  node,
  project,
  ROOT,
} from '../support/project.js';
import { normalise } from '../fast-path/normalise.js';

const versionOf = (name) => JSON.parse(fs.readFileSync(installed(`${name}/package.json`), 'utf8')).version;
const files = {
  'x/main.js': component(`@api label = 'version'; load() { return import('x/later'); }`),
  'x/main.html': '<template><p>{label}</p></template>',
  'x/main.css': 'p { color: rgb(8, 9, 0); }',
};

function projectWith(links) {
  const folder = project();
  for (const [name, target] of Object.entries(links))
    link(installed(target), path.join(folder, 'node_modules', name));
  return folder;
}

test.each([
  ["the project's LWC 8", { lwc: 'lwc8' }, versionOf('lwc8')],
  ["the project's LWC 9", { lwc: 'lwc' }, versionOf('lwc')],
  ["Quayside's LWC", {}, versionOf('lwc')],
])('%s supplies both the compiler and the engine', async (_, links, version) => {
  const baseDir = projectWith(links);
  const { code } = await compileCleanly({ baseDir, files, external: [], workers: 2 });
  expect(new Set(code.match(/(?<=\/\*LWC compiler v|const LWC_VERSION = ")[\d.]+/g))).toEqual(
    new Set([version]),
  );
  expect(await styleOf(await mount('x/main', { baseDir, files }, { synthetic: true }), 'p')).toBe(
    'rgb(8, 9, 0)',
  );
});

test('an engine of another version is reported with both versions', async () => {
  const baseDir = projectWith({ '@lwc/engine-dom': 'lwc8/node_modules/@lwc/engine-dom' });
  const message = `The LWC engine is version ${versionOf('lwc8')}, but the LWC compiler is version ${versionOf('lwc')}`;
  expect((await compileMain({ baseDir, files, external: [] })).diagnostics).toMatchObject([
    { code: 2301, level: 1, message },
  ]);
  expect((await compileMain({ baseDir, files })).diagnostics).toMatchObject([
    { code: 2301, level: 2, message },
  ]);
});

test('an LWC that is too old is refused', async () => {
  const baseDir = project({
    'node_modules/@lwc/compiler/package.json': { name: '@lwc/compiler', version: '2.50.0' },
  });
  expect((await compileMain({ baseDir, files })).diagnostics).toMatchObject([
    { code: 2302, message: 'LWC 2.50.0 is not supported' },
  ]);
});

describe.each(['lwc', 'lwc8'])('with %s', (lwc) => {
  const official = createRequire(installed(`${lwc}/package.json`))('@lwc/compiler');
  const samples = {
    'a.html': '<template><!-- note --><p class="a">static</p><x-b lwc:ref="b" n={n}></x-b></template>',
    'a.css': `@import './b.css'; :host(.a) p:dir(rtl) { color: red; }`,
    'a.js': component('@api a; @track b = { ...c }; async d() { await e; }'),
  };

  test.each([
    {},
    { apiVersion: 59 },
    { preserveHtmlComments: true, enableStaticContentOptimization: false },
    { disableSyntheticShadowSupport: true, enableSyntheticElementInternals: true },
    { enableLightningWebSecurityTransforms: true, componentFeatureFlagModulePath: '@flags/a' },
    { experimentalComplexExpressions: true },
    { targetSSR: true, ssrMode: 'async' },
  ])('each file compiles as @lwc/compiler compiles it, given %j', async (options) => {
    const baseDir = projectWith({ lwc });
    for (const [filename, source] of Object.entries(samples)) {
      const named = { namespace: 'x', name: 'a', ...options };
      const expected = official.transformSync(source, path.join(baseDir, filename), named).code;
      expect((await transform(source, filename, { ...named, baseDir, fastPath: false })).code).toBe(expected);
      const { code } = await transform(source, filename, { ...named, baseDir });
      expect(normalise(code, source)).toEqual(normalise(expected, source));
    }
  });
});

test('lwc:dynamic is accepted', async () => {
  const output = await compileMain({
    files: { 'main.js': component(), 'main.html': '<template><x-any lwc:dynamic={a}></x-any></template>' },
  });
  expect(output.success).toBe(true);
});

test('the bytes are the same in any folder and with any number of workers', async () => {
  const sources = { 'x/main/main.js': component(), 'x/main/main.html': '<template>' };
  for (let index = 0; index < 80; index++) {
    sources['x/main/main.html'] += `<x-c${index}></x-c${index}>`;
    sources[`x/c${index}/c${index}.js`] = component(`@api value = ${index};`);
    sources[`x/c${index}/c${index}.html`] = `<template><p>{value} ${index % 5}</p></template>`;
    if (index % 2) sources[`x/c${index}/c${index}.css`] = `p { order: ${index % 3}; }`;
  }
  sources['x/main/main.html'] += '</template>';
  const results = [];
  for (const workers of [0, 1, 3, undefined]) {
    const { code, result } = await compileCleanly({
      baseDir: project(sources),
      workers,
      outputConfig: { sourcemap: true },
    });
    results.push(code + JSON.stringify(result.map));
  }
  expect(new Set(results).size).toBe(1);
  expect(results[0]).not.toMatch(/\b(?:tmpl|stylesheet|__lwc_component_class)\w*\$\d/);
});

test.each([
  ['module', `import { compile } from 'quayside';`],
  ['commonjs', `const { compile } = require('quayside');`],
])('as a %s the library prints nothing and lets the process end', async (type, load) => {
  const input = { name: 'main', namespace: 'x', files, stylesheetConfig: { customProperties: {} } };
  const script = `${load}
    Promise.all(Array.from({ length: 15 }, (_, i) => compile({ ...${JSON.stringify(input)}, workers: i ? 0 : 2 })))
      .then((all) => console.log(all.every((output) => output.success)));`;
  expect(await node([`--input-type=${type}`, '-e', script], { cwd: ROOT })).toEqual({
    status: 0,
    stdout: 'true\n',
    stderr: '',
  });
});
