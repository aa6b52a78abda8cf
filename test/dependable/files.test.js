import fs from 'node:fs';
import path from 'node:path';
import { build } from 'quayside';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, contentsOf, modules, shownBy } from '../support/app.js';
import { places, project, quayside } from '../support/project.js';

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
  contentsOf((await buildCleanly(projectDir, { cache: false, ...config })).buildDir);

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
