import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { release } from 'quayside';
import { describe, expect, test } from 'vitest';
import {
  appShowing,
  buildCleanly,
  buildProject,
  chunksWith,
  IS_ROLLDOWN,
  contentsOf,
  modules,
  shownBy,
} from '../support/app.js';
import { compileMain, component, exportsOf, node, project } from '../support/project.js';

const noting = (name, more = '') =>
  `${more} (globalThis.ran ??= []).push('${name}'); export const ${name} = 1;`;
const loading = (name) =>
  appShowing(`(window.other = () => import('x/other'), import('x/${name}').then(() => ran))`);

describe.each(['esm', 'amd'])('as %s', (format) => {
  const config = { compilerConfig: { format } };

  test('a module that is imported by name sets up a shared one that only reads', async () => {
    const files = modules({
      'x/page': `import { name } from 'x/setup'; import { seen } from 'x/shared'; window.ran = [name, seen];`,
      'x/other': `export { seen } from 'x/shared';`,
      'x/setup': `export const name = (window.theme = 'dark');`,
      'x/shared': 'export const seen = String(globalThis.theme);',
    });
    expect(await shownBy(await buildCleanly({ ...loading('page'), ...files }, config))).toEqual([
      'dark',
      'dark',
    ]);
  });

  test('shared modules run in the order of the page that loads them', async () => {
    const files = modules({
      'x/other': `import 'x/a'; import 'x/b';`,
      'x/page': `import 'x/b'; import 'x/a';`,
      'x/a': noting('a'),
      'x/b': noting('b'),
    });
    expect(await shownBy(await buildCleanly({ ...loading('page'), ...files }, config))).toEqual(['b', 'a']);
  });

  test('a CommonJS polyfill runs before a shared package, and before an external', async () => {
    const files = {
      ...loading('page'),
      ...modules({
        'x/page': `import 'polyfill'; import { pure } from 'pure'; import 'outside'; ran.push(pure);`,
        'x/other': `export { pure } from 'pure';`,
      }),
      'node_modules/polyfill/package.json': {},
      'node_modules/polyfill/index.js': `exports.list = window.ran = ['polyfill'];`,
      'node_modules/pure/package.json': { type: 'module', sideEffects: false },
      'node_modules/pure/index.js': 'export const pure = typeof globalThis.ran;',
      'public/outside.js': format === 'amd' ? `define(() => ran.push('outside'));` : `ran.push('outside');`,
    };
    const result = await buildCleanly(
      files,
      { ...config, externals: { outside: '/outside.js' } },
      IS_ROLLDOWN ? [2410] : [],
    );
    if (IS_ROLLDOWN)
      expect(result.diagnostics[0].message).toMatch(/polyfill.index\.js" should run before "outside"/);
    else expect(await shownBy(result)).toEqual(['polyfill', 'outside', 'object']);
  });
});

test('components, mixins and constants cause no split', async () => {
  const mixed = `import { LightningElement } from 'lwc'; import { mix } from 'x/mix'; const cache = new Map();
    export default class extends mix(LightningElement) { static sizes = Object.freeze([1]); get cache() { return cache; } }`;
  const files = {
    ...loading('page'),
    ...modules({
      'x/page': component(
        '',
        `import own from 'x/own'; import shared from 'x/shared'; window.ran = [own, shared];`,
      ),
      'x/other': `export { default } from 'x/shared';`,
      'x/mix': 'export const mix = (Base) => class extends Base {};',
      'x/own': mixed,
      'x/shared': mixed,
    }),
  };
  const names = chunksWith(await buildCleanly(files), '').toSorted();
  expect(names).toEqual(['lwc', 'x-app', 'x-other', 'x-page', 'x-shared']);
});

test.skipIf(IS_ROLLDOWN)(
  'a cycle that two pages enter at different modules gets a warning that names both',
  async () => {
    const files = modules({
      'x/other': `import 'x/a';`,
      'x/page': `import 'x/b';`,
      'x/a': noting('a', `import 'x/b';`),
      'x/b': noting('b', `import 'x/a';`),
    });
    const { success, diagnostics } = await buildProject({ ...loading('page'), ...files });
    expect([success, diagnostics.map(({ code }) => code)]).toEqual([true, [2410]]);
    expect(diagnostics[0].message).toMatch(/a\/a\.js" should run before ".*b\/b\.js"/);
  },
);

test("a library's entries keep the order in both module formats", async () => {
  const projectDir = project({
    'package.json': { name: 'lib', version: '1.0.0', type: 'module' },
    'src/index.js': `export { setup } from './setup.js'; export { shared } from './shared.js';`,
    'src/extra.js': `export { shared } from './shared.js';`,
    'src/setup.js': noting('setup'),
    'src/shared.js': noting('shared'),
  });
  const library = { entries: { '.': 'src/index.js', './extra': 'src/extra.js' }, formats: ['esm', 'cjs'] };
  const { diagnostics } = await release({ projectDir, library });
  expect(diagnostics.filter(({ code }) => code !== 3102)).toEqual([]);
  expect(Object.keys(contentsOf(path.join(projectDir, 'dist')))).toContain('chunks/setup.js');
  for (const name of ['index.js', 'index.min.js', 'index.cjs']) {
    const url = JSON.stringify(pathToFileURL(path.join(projectDir, 'dist', name)));
    const { stdout } = await node(['-e', `import(${url}).then((all) => console.log(ran.join(), all.setup))`]);
    expect(stdout).toBe('setup,shared 1\n');
  }
});

test.each([
  [`import './setup.js'; import 'outside';`, [/setup\.js" should run before "outside"/]],
  [`import 'outside'; import './setup.js';`, []],
  [`import './value.js'; import 'outside';`, []],
  [`export const load = () => import('./setup.js');`, [/setup\.js" has effects.*main\.js" imports it/]],
  [`export const load = () => import('./value.js');`, []],
])('one file says what it cannot keep: %s', async (main, expected) => {
  const files = { 'main.js': main, 'setup.js': noting('setup'), 'value.js': 'export const value = make();' };
  const { diagnostics } = await compileMain({ files, external: ['outside'] });
  expect(diagnostics.map(({ message }) => message)).toEqual(
    expected.map((each) => expect.stringMatching(each)),
  );
});

test('a barrel with no effects of its own keeps the modules that have some, and drops the rest', async () => {
  const baseDir = project({
    'node_modules/kit/package.json': { type: 'module', sideEffects: ['./extend.js', './far.js'] },
    'node_modules/kit/index.js': `export * from './inner.js'; export * from './unused.js'; export * from './dropped.js';`,
    'node_modules/kit/inner.js': `import { list } from './list.js'; export * from './extend.js'; export { list };`,
    'node_modules/kit/list.js': 'export const list = [];',
    'node_modules/kit/extend.js': `import { list } from './list.js'; list.push('extended');`,
    'node_modules/kit/dropped.js': `import { list } from './list.js'; list.push('dropped'); export const dropped = 1;`,
    'node_modules/kit/unused.js': `export * from './far.js';`,
    'node_modules/kit/far.js': `import { list } from './list.js'; list.push('far'); export const far = 1;`,
  });
  const files = { 'main.js': `import { list } from 'kit'; export const seen = list.join();` };
  expect((await exportsOf({ baseDir, files })).seen).toBe('extended');
});

test.skipIf(IS_ROLLDOWN).each([
  ['computes its exports', `export const own = new Intl.Locale('en').maximize();`, 0],
  ['patches a built-in', `Array.prototype.last = () => 1; export const own = 1;`, 1],
  ['has no exports but effects', `import { list } from './list.js'; list.push(1);`, 1],
])('whether a module of a package needs a chunk of its own: one that %s', async (_, own, splits) => {
  const files = {
    ...loading('page'),
    ...modules({
      'x/page': `import * as own from 'kit/own.js'; import { shared } from 'kit/shared.js'; window.ran = [own, shared];`,
      'x/other': `export { shared } from 'kit/shared.js';`,
    }),
    'node_modules/kit/package.json': { type: 'module' },
    'node_modules/kit/own.js': own,
    'node_modules/kit/list.js': 'export const list = [];',
    'node_modules/kit/shared.js': `import { list } from './list.js'; export const shared = [list.length, navigator.language];`,
  };
  const names = chunksWith(await buildCleanly(files), '');
  expect(names.filter((name) => name === 'kit-own-js')).toHaveLength(splits);
});
