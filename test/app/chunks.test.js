import { build } from 'quayside';
import { describe, expect, test } from 'vitest';
import {
  appShowing,
  buildCleanly,
  chunksWith,
  contentsOf,
  IS_ROLLDOWN,
  modules,
  openBuild,
  shownBy,
} from '../support/app.js';
import { host, visit } from '../support/browser.js';
import { project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const marked = (name, imports = '', more = '') =>
  `${imports} (globalThis.ran ??= []).push('mark:${name}'); ${more}`;
const files = {
  ...appShowing(
    `Promise.all([import('pages/one'), import('pages/two'), lazy()]).then(() => ran.toSorted())`,
    `import 'x/util'; import 'pages/home'; import { lazy } from 'dep';`,
  ),
  ...modules({
    'x/util': marked('util', `import 'x/deep';`),
    'x/deep': marked('deep'),
    'pages/home': marked('home', `import 'x/homeOnly';`),
    'x/homeOnly': marked('homeOnly'),
    'pages/one': marked('one', `import 'x/shared'; import 'x/util';`),
    'pages/two': marked('two', `import 'x/shared'; import 'x/twoOnly';`),
    'x/twoOnly': marked('twoOnly'),
    'x/shared': marked('shared'),
    'x/spare': 'export const spare = 1;',
  }),
  'node_modules/dep/package.json': { name: 'dep', type: 'module' },
  'node_modules/dep/index.js': `export const lazy = () => import('./later.js');`,
  'node_modules/dep/later.js': marked('later'),
};
const NAMES = ['deep', 'home', 'homeOnly', 'later', 'one', 'shared', 'two', 'twoOnly', 'util'];
const layoutOf = (result) =>
  Object.fromEntries(
    NAMES.map((name) => [
      name,
      ['`', '"']
        .flatMap((quote) => chunksWith(result, `mark:${name}${quote}`))
        .join()
        // Where Rolldown wraps modules to keep their order, a chunk of the plain name starts the one that holds them.
        .replace(IS_ROLLDOWN ? /2$/ : /$/, ''),
    ]),
  );
const usual = {
  deep: 'x-app',
  util: 'x-app',
  home: 'x-app',
  homeOnly: 'x-app',
  later: 'later',
  one: 'pages-one',
  two: 'pages-two',
  twoOnly: 'pages-two',
  shared: 'x-shared',
};

describe.each(['esm', 'amd'])('as %s', (format) => {
  const withFormat = ({ compilerConfig, ...config } = {}) => ({
    ...config,
    compilerConfig: { ...compilerConfig, format },
  });

  test.each([
    ['by default', {}, {}],
    [
      'with bundle globs',
      { bundle: ['x/app', 'pages/*'] },
      { home: 'pages-home', homeOnly: 'pages-home', ...(!IS_ROLLDOWN && { util: 'x-util', deep: 'x-util' }) },
    ],
    ['with an exclusion', { bundle: [{ descriptor: 'x/app', exclude: ['x/d*'] }] }, { deep: 'x-deep' }],
    [
      'with inlineConfig',
      { compilerConfig: { inlineConfig: [{ descriptor: 'pages/two', exclude: ['x/{twoOnly,deep}'] }] } },
      { twoOnly: 'x-twoOnly' },
    ],
    ['with preloadModules', { preloadModules: ['lwc', 'x/util'] }, { util: 'x-util', deep: 'x-util' }],
  ])('each module is in one chunk and runs once, %s', async (_, config, changes) => {
    const result = await buildCleanly(files, withFormat(config));
    expect(layoutOf(result)).toEqual({ ...usual, ...changes });
    expect(await shownBy(result)).toEqual(NAMES.map((name) => `mark:${name}`));
  });

  test('a page asks for all that it needs before any of it has arrived', async () => {
    const result = await buildCleanly(
      files,
      withFormat({ bundle: [{ descriptor: '**', exclude: ['x/*'] }], preloadModules: ['x/spare'] }),
    );
    const needed = result.manifest.pivots[0].files.filter(({ preload }) => preload).map(({ path }) => path);
    expect(needed.join()).toMatch(/x-deep.*x-spare|x-spare.*x-deep/);
    const held = new Map();
    const page = await visit(await host(result.buildDir), (tab) =>
      tab.route('**/*.js', (route) => {
        if (held.size >= needed.length) return route.continue();
        held.set(new URL(route.request().url()).pathname.slice(1), route);
        if (held.size === needed.length) for (const waiting of held.values()) waiting.continue();
      }),
    );
    await page.locator('output').waitFor();
    expect([...held.keys()].toSorted()).toEqual(needed.toSorted());
  });

  test("externals come from their URLs or from the page, and share the build's modules", async () => {
    const esm = format === 'esm';
    const vendor = esm
      ? `import { LightningElement } from 'lwc'; import { spare } from 'x/spare'; export default [LightningElement, spare];`
      : `define(['lwc', 'x/spare'], (lwc, { spare }) => [lwc.LightningElement, spare]);`;
    const own = esm
      ? `<script type="importmap">{ "imports": { "own/a": "/own.js" } }</script>`
      : `<script>define('own/a', [], () => 'own');</script>`;
    const result = await buildCleanly(
      {
        ...modules({ 'x/spare': 'export const spare = 1;' }),
        ...appShowing(
          '[vendor[0] === LightningElement, vendor[1], own]',
          `import vendor from 'chart.js'; import own from 'own/a';`,
        ),
        'public/vendor.js': vendor,
        'public/own.js': `export default 'own';`,
        'src/index.html': `<!doctype html>${own}`,
      },
      withFormat({
        externals: ['own/*', { specifier: 'chart.js', url: '/vendor.js?v=1' }],
        preloadModules: ['x/spare'],
        csp: true,
      }),
    );
    expect(await shownBy(result)).toEqual([true, 1, 'own']);
  });

  test('a computed import reaches the modules that bundle names', async () => {
    const computed = {
      ...appShowing(`import('pages/' + location.pathname.length).then((page) => page.title)`),
      ...modules({ 'pages/1': `export const title = 'first';` }),
    };
    const config = {
      bundle: ['pages/*'],
      compilerConfig: { lwcOptions: { dynamicImports: { strictSpecifier: false } } },
    };
    expect(await shownBy(await buildCleanly(computed, withFormat(config)))).toBe('first');
  });

  test.each([{}, { preloadModules: ['x/use'] }])(
    'a set-up module runs before the shared chunk after it, with %j',
    async (config) => {
      const page = (name) =>
        `import 'x/${name}Setup'; import used from 'x/use'; export const seen = '${name} ' + used;`;
      const ordered = {
        ...appShowing(`import('x/a').then(async (a) => [a.seen, (await import('x/b')).seen])`),
        ...modules({
          'x/a': page('a'),
          'x/b': page('b'),
          'x/aSetup': `import { value } from 'x/value'; globalThis.setting = { value };`,
          'x/bSetup': 'globalThis.setting = {};',
          'x/value': 'export const value = location.protocol;',
          'x/use': `export default '' + globalThis.setting.value;`,
        }),
      };
      const result = await buildCleanly(ordered, withFormat(config));
      const tab = await visit(await host(result.buildDir), (opened) =>
        opened.route('**/x-aSetup*', (route) => setTimeout(() => route.continue(), 200)),
      );
      expect(await tab.locator('output').textContent()).toBe('["a http:","b http:"]');
    },
  );

  test('UMD scripts on the page set their globals, and packages may read process.env or lack an optional require', async () => {
    const umd = (name) =>
      `typeof define === 'function' && define.amd ? define(() => 'amd') : (window.${name} = 'global');`;
    const result = await buildCleanly(
      {
        ...appShowing(
          '[window.linked, window.vendored, optional]',
          `import './vendored.js'; import optional from 'optional';`,
        ),
        'src/modules/x/app/vendored.js': umd('vendored'),
        'public/linked.js': umd('linked'),
        'src/index.html': '<!doctype html><body><script src="/linked.js"></script>',
        'node_modules/optional/package.json': {},
        'node_modules/optional/index.js': `try { module.exports = require('absent'); } catch { module.exports = process.env.DEBUG ?? 'none'; }`,
      },
      withFormat(),
    );
    expect(await shownBy(result)).toEqual(['global', 'global', 'none']);
  });

  test('a lazy chunk that has been tampered with does not run', async () => {
    const result = await buildCleanly(files, withFormat());
    const { path } = result.manifest.pivots[0].files.find((file) => file.path.includes('pages-one'));
    writeFiles(result.buildDir, { [path]: 'globalThis.tampered = true;' });
    const page = await openBuild(result);
    await expect.poll(() => page.errors.join()).toContain('integrity');
    expect(await page.evaluate('globalThis.tampered')).toBeUndefined();
  });

  test('synthetic shadow runs before the engine, even if the application imports it after', async () => {
    const importing = appShowing('this.template.synthetic', `import '@lwc/synthetic-shadow';`);
    expect(await shownBy(await buildCleanly(importing, withFormat()))).toBe(true);
  });
});

test('an edit renames only the chunk that holds it, and the same sources give the same bytes anywhere', async () => {
  const projectDir = project(files);
  const before = contentsOf((await build({ projectDir })).buildDir);
  expect(contentsOf((await buildCleanly(files, { compilerConfig: { workers: 2 } })).buildDir)).toEqual(
    before,
  );
  writeFiles(
    projectDir,
    modules({ 'x/shared': marked('edited', `import { readonly } from 'lwc';`, 'readonly({});') }),
  );
  const after = contentsOf((await build({ projectDir })).buildDir);
  expect(
    Object.keys(after)
      .filter((name) => !(name in before))
      .join(),
  ).toMatch(/^js\/x-shared\.\w+\.js$/);
  expect(Object.keys(after)).toHaveLength(Object.keys(before).length);
});
