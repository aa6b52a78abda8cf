import path from 'node:path';
import { build } from 'quayside';
import { rolldown } from 'rolldown';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, chunksWith } from '../support/app.js';
import { compileMain, exportsOf, places, project, runCommonJs } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const says = (text) => `module.exports = '${text}';`;
const passes = (specifier) => `module.exports = require('${specifier}');`;
const ENTRY = 'main.js';

/** A project whose entry exports `value`, with the packages `tide` and `other`. */
function withTide(manifest, files = {}, entry = `export { default as value } from 'tide';`) {
  const tide = { 'server.js': says('server'), 'web.js': says('web'), ...files };
  return {
    'package.json': { name: 'demo' },
    [ENTRY]: entry,
    'node_modules/other/package.json': { name: 'other', main: 'node.js', browser: 'page.js' },
    'node_modules/other/node.js': says('other in Node'),
    'node_modules/other/page.js': says('other'),
    'node_modules/tide/package.json': { name: 'tide', ...manifest },
    ...Object.fromEntries(Object.entries(tide).map(([name, text]) => [`node_modules/tide/${name}`, text])),
  };
}

const inputFor = (baseDir) => ({ baseDir, inlineConfig: [{ descriptor: '**' }] });
const inProject = (files) => project({ ...files, 'x/main/main.js': `export * from '../../${ENTRY}';` });
const valueIn = async (baseDir, more) => (await exportsOf({ ...inputFor(baseDir), ...more })).value;

async function valueByRolldown(cwd) {
  const bundle = await rolldown({
    cwd,
    input: path.join(cwd, ENTRY),
    platform: 'browser',
    logLevel: 'silent',
  });
  const { output } = await bundle.generate({ format: 'cjs' });
  await bundle.close();
  return runCommonJs(output[0].code).value;
}

const main = (browser, more) => ({ main: './server.js', browser, ...more });
const inner = (browser, specifier, files) => [{ browser }, { 'index.js': passes(specifier), ...files }];
const probing = (specifier) => ({ 'index.js': `module.exports = typeof require('${specifier}').length;` });
const esm = (code) => [{ main: 'index.mjs', browser: { fs: false } }, { 'index.mjs': code }];

const AS_ROLLDOWN = [
  ['a string', 'web', main('web')],
  ['a string that leads nowhere', 'server', main('gone.js')],
  ['a string before module', 'web', main('web.js', { module: 'server.js' })],
  ['exports before a string', 'server', main('web.js', { exports: './server.js' })],
  ['no extensions', 'web', { main: './server', browser: { './server': './web' } }],
  ['a key with no ./', 'web', main({ 'server.js': './web.js' })],
  ['a main file that is not shipped', 'web', { main: 'gone.js', browser: { './gone.js': './web.js' } }],
  ['the implied main file', 'web', { browser: { './index.js': './web.js' } }, { 'index.js': says('index') }],
  ['a folder as target', 'folder', main({ './server.js': './lib' }), { 'lib/index.js': says('folder') }],
  ['a package as target', 'other', main({ './server.js': 'other' })],
  ['a file mapped to itself', 'server', main({ './server.js': './server.js' })],
  ['a chain', 'other', main({ './server.js': './web.js', './web.js': 'other' })],
  ['the file that exports chose', 'web', { exports: './server.js', browser: { './server.js': './web.js' } }],
  ['the file that module chose', 'web', { module: './server.js', browser: { './server.js': './web.js' } }],
  [
    'module before a mapped main',
    'esm',
    main({ './server.js': './web.js' }, { module: 'm.js' }),
    { 'm.js': says('esm') },
  ],
  ['a module to a file', 'web', ...inner({ http: './web' }, 'http')],
  ['a module to a package', 'other', ...inner({ http: 'other' }, 'http')],
  ['an import with no extension', 'web', ...inner({ './server.js': './web.js' }, './server')],
  ['a folder as key', 'web', ...inner({ './lib': './web.js' }, './lib', { 'lib/index.js': says('folder') })],
  [
    'the index of a folder',
    'web',
    ...inner({ './lib/index.js': './web.js' }, './lib', { 'lib/index.js': '' }),
  ],
  [
    'a subpath from outside',
    'web',
    main({ './server.js': './web.js' }),
    {},
    `export { default as value } from 'tide/server';`,
  ],
  [
    'false under require',
    [],
    { browser: { fs: false } },
    { 'index.js': `module.exports = Object.keys(require('fs'));` },
  ],
  ['false for a module', 'undefined', { browser: { fs: false } }, probing('fs')],
  ['false for a file', 'undefined', { browser: { './server.js': false } }, probing('./server')],
  ['false for a missing file', 'undefined', { browser: { './gone.js': false } }, probing('./gone')],
  [
    'false under a named import',
    'undefined',
    ...esm(`import { open } from 'fs'; export default typeof open;`),
  ],
  [
    'false under a namespace',
    'undefined',
    ...esm(`import * as fs from 'fs'; export default typeof fs.open;`),
  ],
  ['false under a re-export', undefined, ...esm(`export { open as default } from 'fs';`)],
];

test.each(AS_ROLLDOWN)('%s resolves as in Rolldown', async (_, expected, ...tide) => {
  const folder = inProject(withTide(...tide));
  expect(await valueIn(folder)).toEqual(expected);
  expect(await valueByRolldown(folder)).toEqual(expected);
});

test.each([
  // Rolldown gives undefined for these two, and code such as `fs.open && …` would then throw.
  ['false for the main file', {}, main({ './server.js': false })],
  ['false under a default import', {}, ...esm(`import fs from 'fs'; export default fs;`)],
  ['a target with no ./', 'web', main({ 'server.js': 'web.js' })],
  ['one word for the main file', 'web', { main: 'server', browser: { server: 'web' } }],
  ['a key with no extension, for an import with one', 'web', main({ './server': './web' })],
  ['a module mapped to itself', 'other', ...inner({ other: 'other' }, 'other')],
  ["a file with a switched-off module's name", 'server', ...inner({ server: false }, './server')],
  [
    'a file under a manifest that only sets type',
    'web',
    ...inner({ http: './web.js' }, './cjs/a.js', {
      'cjs/a.js': passes('http'),
      'cjs/package.json': { type: 'commonjs' },
    }),
  ],
])('%s resolves', async (_, expected, ...tide) => {
  expect(await valueIn(inProject(withTide(...tide)))).toEqual(expected);
});

test('the field does not count on the server', async () => {
  const folder = inProject(withTide(main({ './server.js': './web.js' })));
  expect(await valueIn(folder, { lwcOptions: { targetSSR: true } })).toBe('server');
});

test.each([
  [{ './server.js': './gone' }, '"./gone", which cannot be found'],
  [{ './server.js': 'absent' }, '"absent", which cannot be found'],
  [{ './server.js': './web.js', './web.js': './server.js' }, '"./web.js", which leads back to it'],
])('%j is an error at the entry', async (browser, text) => {
  const manifest = `{ "name": "tide", "main": "server.js",\n"browser": ${JSON.stringify(browser)} }`;
  const folder = inProject({ ...withTide({}), 'node_modules/tide/package.json': manifest });
  const output = await compileMain(inputFor(folder));
  expect(places(output, folder)).toEqual(['2002 node_modules/tide/package.json:2:27']);
  expect(output.diagnostics[0].message).toContain(text);
});

test('a cached build notices a changed map', async () => {
  const files = {
    'index.js': passes('./server'),
    'web.js': says('first-target'),
    'next.js': says('next-target'),
  };
  const projectDir = project({
    ...withTide({ browser: { './server': './web' } }, files),
    ...appShowing('where', `import where from 'tide';`),
  });
  const buildWith = (target) => {
    writeFiles(projectDir, {
      'node_modules/tide/package.json': { name: 'tide', browser: { './server': target } },
    });
    return build({ projectDir });
  };
  expect(chunksWith(await buildCleanly(projectDir), 'first-target')).toHaveLength(1);
  expect(chunksWith(await buildWith('./next'), 'next-target')).toHaveLength(1);
  expect(chunksWith(await buildWith(false), '-target')).toEqual([]);
  expect((await buildWith('./gone')).diagnostics).toMatchObject([{ code: 2002 }]);
});
