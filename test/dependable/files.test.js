import fs from 'node:fs';
import path from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { build, release } from 'quayside';
import { compileHtmlImports } from 'quayside/html-imports';
import { build as buildParts } from 'quayside/parts';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, contentsOf, modules, shownBy } from '../support/app.js';
import { exportsOf, install, places, project, quayside } from '../support/project.js';

const FILES = {
  ...appShowing('[text, word]', `import text from '@salesforce/label/a.b';\nimport word from 'x/word';\n`),
  ...modules({ 'x/word': 'export default `dé\nux`;\n' }),
  'src/modules/x/app/app.css': 'output::after {\n  content: "é";\n}\n',
  'labels/en.json': '{\n  "a": { "b": "café" }\n}\n',
  'quayside.config.json': '{\n  // a comment\n  "csp": true,\n}\n',
  'src/index.html': '<!doctype html><title>é</title><body>',
};
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const saved = (save, folder = '') =>
  Object.fromEntries(Object.entries(FILES).map(([name, text]) => [folder + name, save(text)]));
const outputOf = async (projectDir, config) =>
  contentsOf(
    (
      await buildCleanly(projectDir, {
        cache: false,
        mode: 'dev',
        compilerConfig: { outputConfigs: { dev: { sourcemap: true } } },
        ...config,
      })
    ).buildDir,
  );

test('the output is the same however the files are saved, and wherever they lie', async () => {
  const expected = await outputOf(project(FILES));
  for (const save of [
    (text) => `\uFEFF${text}`,
    utf16,
    (text) => utf16(text).swap16(),
    (text) => text.replaceAll('\n', '\r\n'),
  ]) {
    expect(await outputOf(project(saved(save)))).toEqual(expected);
  }
  const folder = `mes apps/é (1) [a] {b,c} #2 100%${process.platform === 'win32' ? '' : ' why?'}/`;
  const clutter = {
    'labels/en.json~': '{',
    'labels/.#en.json': '{',
    'labels/__tests__/es.json': '{',
    'src/modules/x/app/__tests__/app.test.js': '{',
    'src/modules/x/app/app.js.bak': '{',
  };
  const root = project({
    ...saved(String, folder),
    ...Object.fromEntries(Object.entries(clutter).map(([name, text]) => [folder + name, text])),
  });
  expect(await outputOf(path.join(root, folder))).toEqual(expected);
}, 120_000);

test('the time zone, the system locale and the workers change no byte, and no path of the disk is written', async () => {
  const files = {
    ...FILES,
    ...appShowing(
      '[a, b]',
      `import a from '@salesforce/i18n/dateTime.shortDateFormat'; import b from '@salesforce/i18n/timeZone';`,
    ),
  };
  const outputs = [];
  for (const [TZ, LC_ALL, workers] of [
    ['UTC', 'C', '0'],
    ['Asia/Tehran', 'tr_TR.UTF-8', '2'],
  ]) {
    const folder = project(files);
    expect(
      (
        await quayside(['build', '--sourcemap', '--workers', workers], folder, {
          env: { ...process.env, TZ, LC_ALL },
        })
      ).status,
    ).toBe(0);
    outputs.push(contentsOf(path.join(folder, 'dist')));
    expect(Object.values(outputs.at(-1)).join()).not.toContain(path.basename(folder));
  }
  expect(outputs[1]).toEqual(outputs[0]);
});

test('__proto__ and constructor are only keys of labels', async () => {
  const imports = `import a from '@salesforce/label/__proto__.constructor'; import b from '@salesforce/label/constructor.__proto__';`;
  expect(
    await shownBy(
      await buildCleanly({
        ...appShowing('[a, b]', imports),
        'labels/en.json': '{ "__proto__": { "constructor": "007" }, "constructor": { "__proto__": true } }',
      }),
    ),
  ).toEqual(['007', 'true']);
});

test.each([
  [
    { 'labels/en.json': Buffer.from('{"a":{"b":"café"}}', 'latin1') },
    '2201 labels/en.json:1:15',
    'not valid UTF-8',
  ],
  [{ 'labels/en.json': '{"a":{"b":"1","b":"2"}}' }, '2603 labels/en.json:1:15', 'two different texts'],
  [{ 'quayside.config.json': '{"csp":true,"csp":false}' }, '2209 quayside.config.json:1:13', 'written twice'],
  [
    modules({ 'x/word': `export { default } from 'x/App';` }),
    '2007 src/modules/x/word/word.js:1:25',
    'Letter case counts',
  ],
  [
    { ...modules({ 'x/word': `export { default } from './Own';` }), 'src/modules/x/word/own.js': '' },
    '2002 src/modules/x/word/word.js:1:25',
    'Letter case counts',
  ],
  [{ 'package.json': '{"type":"module","type":"commonjs"}' }, '2209 package.json:1:18', 'written twice'],
  [
    {
      ...modules({ 'x/word': `export { default } from './a.json';` }),
      'src/modules/x/word/a.json': '{"a":{"a":1},"\\u0061":2}',
    },
    '2209 src/modules/x/word/a.json:1:14',
    'written twice',
  ],
  [
    {
      ...modules({ 'x/word': `export { default } from './a.ts';` }),
      'src/modules/x/word/a.ts': 'export default 1;',
      'tsconfig.json': { extends: './base.json' },
      'base.json': '{"include":[],"include":["src"]}',
    },
    '2209 base.json:1:15',
    'written twice',
  ],
  [
    { 'src/modules/x/app/App.scoped.css': 'p{}' },
    '2210 src/modules/x/app/App.scoped.css',
    'Letter case counts',
  ],
  [
    { 'src/modules/x/word/Word.html': '<template></template>' },
    '2210 src/modules/x/word/Word.html',
    'Letter case counts',
  ],
  [
    {
      ...modules({
        'x/word': `import { LightningElement } from 'lwc'; class A extends LightningElement {}\nexport { A as default };`,
      }),
      'src/modules/x/word/word.html': '<template></template>',
    },
    '2210 src/modules/x/word/word.js:2:10',
    'export default',
  ],
  [
    modules({ 'x/word': `export { default } from '../App/app.js';` }),
    '2002 src/modules/x/word/word.js:1:25',
    'Letter case counts',
  ],
  [
    { 'quayside.config.json': '{"compilerConfig":{"define":{"A":"a b"}}}' },
    '2101 quayside.config.json:1:20',
    'not an expression',
  ],
  [{ 'labels/en.json': Buffer.from('{}', 'utf16le') }, '2201 labels/en.json', 'no byte-order mark'],
  [
    { 'labels/a.labels-meta.xml': '<?xml version="1.0" encoding="morse"?><a/>' },
    '2201 labels/a.labels-meta.xml',
    'is unknown',
  ],
])('the cause is named: %#', async (files, place, cause) => {
  const result = await buildProject({ ...FILES, ...files });
  expect(places(result, result.projectDir)).toEqual([place]);
  expect(JSON.stringify(result.diagnostics)).toContain(cause);
});

test('no locale, entry or pivot can write outside the output folder', async () => {
  const projectDir = project(FILES);
  for (const config of [
    { locales: ['../en'] },
    { pivots: { brand: ['a', '../../b'] } },
    { library: { entries: { './../a': 'a.js' } } },
  ]) {
    expect(places(await build({ projectDir, ...config }))).toEqual(['2101']);
  }
  expect(fs.existsSync(path.join(projectDir, 'dist'))).toBe(false);
});

test('a specifier that is named like a member of every object is only a name', async () => {
  const files = { main: `import a from 'constructor'; import b from 'toString'; export default [a, b];` };
  expect((await exportsOf({ files, external: ['*'] }, { constructor: 1, toString: 2 })).default).toEqual([
    1, 2,
  ]);
});

test('the names in a zip are read as their tool wrote them', async () => {
  const zip = Buffer.from(
    zipSync({ 'caf__.txt': strToU8('a'), 'na_ve.txt': strToU8('b'), _xproto__: strToU8('c') }, { level: 0 }),
  );
  const names = zip
    .toString('latin1')
    .replaceAll('caf__', 'caf\xC3\xA9')
    .replaceAll('na_ve', 'na\x8Bve')
    .replaceAll('_xproto', '__proto');
  const { manifest } = await buildCleanly(
    {
      ...appShowing('a', `import a from '@salesforce/resourceUrl/a';`),
      'staticresources/a.zip': Buffer.from(`${names}\n`, 'latin1'),
    },
    { mode: 'dev' },
  );
  expect(
    manifest.written.filter((name) => name.startsWith('resources')).map((name) => path.basename(name)),
  ).toEqual(['__proto__', 'café.txt', 'naïve.txt']);
});

test('a stylesheet that a part imports is decoded like any other', async () => {
  const folder = project({
    'a.css': '@import "b.css" print; @import url(c.css); a { top: 0 }',
    'b.css': utf16('b::after { content: "é" }'),
    'c.css': '@import "https://a.example/a.css"; c { & d { top: 0 } }',
    'layers.css':
      '@layer a, b; @import url(//a.example/a.css) layer(b); @import "in/d.css" supports(top: 0);',
    'in/d.css': '@import "e.css" layer(a);',
    'in/e.css': 'e { top: 0 }',
    'broken.css': '@import "in/open.css";',
    'in/open.css': '\na {',
    'latin.css': '@import "wrong.css";',
    'wrong.css': Buffer.from('b::after { content: "é" }', 'latin1'),
  });
  const css = async (name) =>
    (await buildParts(path.join(folder, 'out'), { cssPath: path.join(folder, name) })).getCss();
  expect(await css('a.css')).toBe(
    '@import "https://a.example/a.css";@media print{b::after{content:"é"}}c{& d{top:0}}a{top:0}',
  );
  expect(await css('layers.css')).toBe(
    '@layer a, b;@import url(//a.example/a.css) layer(b);@supports (top: 0){@layer a{e{top:0}}}',
  );
  await expect(css('broken.css')).rejects.toMatchObject({
    filename: path.join(folder, 'in/open.css'),
    location: { line: 2 },
  });
  await expect(css('latin.css')).rejects.toMatchObject({
    code: 2201,
    filename: path.join(folder, 'wrong.css'),
  });
});

test('HTML imports take a `%` as it is, keep an @import valid, and name a wrong letter case', async () => {
  const base = project({
    'a.html': '<link rel="import" href="100%.html"><style>/* a */ @import url(/a;b.css); a{}</style>',
    '100%.html': '<style>b{}</style>',
    'wrong.html': '<link rel="import" href="A.html">',
  });
  await compileHtmlImports({ base, files: ['a.html'], out: 'out', eol: '\n' });
  expect(contentsOf(base)['out/components.css']).toBe('/* a */ @import url(/a;b.css);\nb{}\n a{}');
  await expect(compileHtmlImports({ base, files: ['wrong.html'] })).rejects.toThrow('Letter case counts');
});

test('a type check passes over `__tests__`', async () => {
  const projectDir = project({
    'tsconfig.json': { include: ['src'] },
    'src/index.ts': 'export const a = 1;',
    'src/__tests__/a.test.ts': 'describe();',
  });
  expect(places(await release({ projectDir: install(projectDir, { typescript: 'typescript7' }) }))).toEqual(
    [],
  );
});
