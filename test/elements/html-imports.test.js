import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { createCspHash } from 'quayside/csp';
import { compileHtmlImports } from 'quayside/html-imports';
import { expect, onTestFinished, test } from 'vitest';
import { contentsOf } from '../support/app.js';
import { host, styleOf, visit } from '../support/browser.js';
import { places, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const link = (href) => `<link rel="import" href="${href}">`;
const FILES = {
  'all.html': link('card/card.html') + link('base.html'),
  'base.html':
    '<script>order = ["base"]</script><dom-module id="x-base"><link rel="template" href="base%20view.html"></dom-module>',
  'base view.html': '<td>base</td>',
  'card/card.html': `${link('../base.html')}<dom-module id="x-card"><template><link rel="stylesheet" href="inner.css"><p>a &amp; b</p></template><template id="row"><li></li></template><style>\n  body { color: blue; }\n</style><script src="card.js"></script></dom-module>`,
  'card/inner.css': ' p { color: red; } ',
  'card/card.js': `(() => order.push('card'))(); document.body.append(document.getElementById('x-card').content);`,
};

function compileFiles(files, options) {
  const base = typeof files === 'string' ? files : project(files);
  return Object.assign(
    compileHtmlImports({ files: ['all.html'], base, out: 'build', eol: '\n', ...options }),
    { base, written: () => contentsOf(path.join(base, 'build')) },
  );
}
const faultOf = async (compiling) => places(await compiling.catch((error) => error), compiling.base);

test('a tree becomes three files, with dependencies first and once', async () => {
  const compiling = compileFiles(FILES, { transforms: ['trim'] });
  await compiling;
  expect(compiling.written()).toEqual({
    'components.html':
      '<template id="x-base"><td>base</td></template>\n<template id="x-card"><style>p { color: red; }</style><p>a &amp; b</p></template>\n<template id="x-card-row"><li></li></template>',
    'components.css': 'body { color: blue; }',
    'components.js': `order = ["base"]\n;\n${FILES['card/card.js']}`,
  });
});

test('the page runs under the policy, whatever the order of the transforms', async () => {
  const compiling = compileFiles(FILES, { transforms: ['csp', 'trim'], generators: ['page'] });
  await compiling;
  const files = compiling.written();
  expect(files['csp.txt']).toBe(`style-src 'self' ${createCspHash('p { color: red; }')}`);
  writeFiles(compiling.base, {
    'build/index.html': files['index.html'].replace('<head>', `<head>${files['csp.html']}`),
  });
  const page = await visit(await host(path.join(compiling.base, 'build')));
  expect([
    await page.evaluate('order'),
    await styleOf(page, 'p'),
    await styleOf(page, 'body'),
    page.errors,
  ]).toEqual([['base', 'card'], 'rgb(255, 0, 0)', 'rgb(0, 0, 255)', []]);
});

test('paths, rc files, force and the callback work', async () => {
  const base = project({
    ...FILES,
    'a.json': { name: 'ui', css: 'build/css/own.css', force: false },
    'b.cjs': `module.exports = { eol: '|' };`,
  });
  const options = { rc: ['a.json', 'b.cjs'], eol: undefined };
  const first = compileFiles(base, options);
  await first;
  expect(Object.keys(first.written()).toSorted()).toEqual(['css/own.css', 'ui.html', 'ui.js']);
  expect(first.written()['ui.html']).toContain('</template>|<template');
  expect(await faultOf(compileFiles(base, options))).toContain('3206 build/ui.js');
  expect(await faultOf(compileFiles(base, { html: 'base.html', force: true }))).toEqual(['3206 base.html']);
  const called = (more) =>
    new Promise((resolve) =>
      compileHtmlImports({ files: ['all.html'], base, out: 'build', ...options, ...more }, (...args) =>
        resolve(args),
      ),
    );
  expect([(await called({ force: true }))[1].tree.modules.length, (await called())[0].code]).toEqual([
    2, 3206,
  ]);
});

test('a subset of the phases gives the tree and writes nothing', async () => {
  const compiling = compileFiles(FILES, { plugins: [compileHtmlImports.LOAD, compileHtmlImports.PARSE] });
  expect((await compiling).tree.modules.map(({ id }) => id)).toEqual(['x-base', 'x-card']);
  expect(fs.existsSync(path.join(compiling.base, 'build'))).toBe(false);
});

test('plugins of every form run in order, with their config', async () => {
  const note =
    (state, { word }) =>
    (_, done) =>
      setTimeout(() => done(null, state.getFile('log.txt').append(word)));
  const named = (id) => Object.assign((...args) => note(...args), { id });
  const files = {
    ...FILES,
    'node_modules/trucks-generator-mine/index.js': `module.exports = function mine(state) { return async () => state.getFile('log.txt').prepend('package'); };`,
  };
  const compiling = compileFiles(files, {
    before: { plugins: [note], transforms: [{ plugin: named('early') }] },
    transforms: [
      () => [
        named('grouped'),
        (state) => () => void (state.tree.modules[0].templates[0].contents = 'changed'),
      ],
    ],
    after: { transforms: [named('late')] },
    generators: ['mine'],
    conf: {
      plugins: { note: { word: 'first' } },
      transforms: { early: { word: 'early' }, grouped: { word: 'grouped' }, late: { word: 'late' } },
    },
  });
  await compiling;
  expect(compiling.written()).toMatchObject({
    'log.txt': 'package\nfirst\nearly\ngrouped\nlate',
    'components.html': expect.stringContaining('>changed<'),
  });
});

test('styles can be extracted, edited and injected', async () => {
  const stylesheets = { 'x-card': 'theme/card.css' };
  const first = compileFiles(FILES, { transforms: ['style-extract'], stylesheets });
  await first;
  expect(first.written()['theme/card.css']).toBe(FILES['card/inner.css']);
  writeFiles(first.base, { 'build/theme/card.css': 'p{color:green}' });
  await compileFiles(first.base, { transforms: ['style-inject'], stylesheets, force: true });
  expect(first.written()['components.html']).toContain(
    '<template id="x-card"><style>p{color:green}</style><p>',
  );
});

test("packages and a protocol of one's own are read", async () => {
  class Memory {
    constructor(_, href) {
      this.href = href;
    }
    read() {
      return this.href.endsWith('a') ? link('b') : '<dom-module id="x-memory"></dom-module>';
    }
  }
  const files = {
    'all.html': link('npm:@a/ui') + link('npm:@a/ui/components.html') + link('memory:/a'),
    'node_modules/@a/ui/package.json': { name: '@a/ui' },
    'node_modules/@a/ui/components.html': '<dom-module id="x-ui"></dom-module>',
  };
  const { tree } = await compileFiles(files, {
    protocols: [() => (registry) => registry.register('memory:', Memory)],
  });
  expect(tree.modules.map(({ id }) => id)).toEqual(['x-ui', 'x-memory']);
});

test('http is read on request only, and within limits', async () => {
  const answers = {
    '/a': link('b'),
    '/b': '<dom-module id="x-far"></dom-module>',
    '/local': link('npm:a') + link('file:///a.html'),
  };
  const server = http
    .createServer(({ url }, response) => answers[url] && response.end(answers[url]))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const from = (name, conf, protocols = ['http']) =>
    compileFiles(
      {
        'all.html': link(`http://127.0.0.1:${server.address().port}/${name}`),
        'node_modules/a/package.json': {},
      },
      { protocols, conf: { protocols: { http: conf } } },
    );
  expect((await from('a')).tree.modules[0].id).toBe('x-far');
  await expect(from('a', {}, [])).rejects.toThrow('`protocols`');
  await expect(from('a', { maxBytes: 9 })).rejects.toThrow('more than 9 bytes');
  await expect(from('silent', { timeout: 50 })).rejects.toThrow('timeout');
  await expect(from('local')).rejects.toThrow('may not import a local one');
});

test.each([
  [{ 'base.html': `\n${link('all.html')}` }, {}, '3203 base.html:2:1'],
  [{ 'base.html': '<dom-module id="x-card"></dom-module>' }, {}, '3204 card/card.html:1:40'],
  [{ 'base.html': '<dom-module></dom-module>' }, {}, '3204 base.html:1:1'],
  [
    { 'base.html': '<dom-module id="a"><template></template><template></template></dom-module>' },
    {},
    '3204 base.html:1:41',
  ],
  [{ 'base.html': ` ${link('gone.html')}` }, {}, '3205 base.html:1:2'],
  [{ 'base.html': '<script src="gone.js"></script>' }, {}, '3205 base.html:1:1'],
  [{}, { transforms: ['trimm'] }, '2104'],
  [{}, { files: [] }, '2101'],
])('a fault has its place: %j %j', async (files, options, place) => {
  expect(await faultOf(compileFiles({ ...FILES, ...files }, options))).toEqual([place]);
});

test('skate and babel get the alternative', async () => {
  await expect(compileFiles(FILES, { transforms: ['skate'] })).rejects.toMatchObject({
    diagnostics: [{ hint: expect.stringContaining('LWC') }],
  });
  await expect(compileFiles(FILES, { babel: { presets: [] } })).rejects.toMatchObject({
    diagnostics: [{ hint: expect.stringContaining('outputConfig.target') }],
  });
});
