// What is special to Rolldown. `npm run test:rolldown` runs the tests of applications under it too.
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { build } from 'quayside';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, contentsOf, modules, shownBy } from '../support/app.js';
import { component, places, project, quayside } from '../support/project.js';

const ROLLDOWN = { bundler: 'rolldown' };
const APP = 'src/modules/x/app';
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const scriptsOf = ({ buildDir }) =>
  Object.entries(contentsOf(buildDir)).filter(([name]) => /^js\/(?!lwc).*\.js$/.test(name));

function installed(name, manifest, files) {
  const entries = Object.entries({ 'package.json': { name, ...manifest }, ...files });
  return Object.fromEntries(entries.map(([file, text]) => [`node_modules/${name}/${file}`, text]));
}

test('packages of every kind mean the same under both bundlers', async () => {
  const files = {
    ...appShowing(
      `[legacy, named, marked, marked2, guarded, globalThis.fromUmd, list, nothing ?? 'off', data]`,
      `import legacy, { named } from 'legacy'; import marked, { other as marked2 } from 'marked';
      import { guarded } from 'modern'; import { list } from 'kit'; import { nothing } from 'switched';
      import data from './data.json' with { type: 'json' };`,
    ),
    [`${APP}/data.json`]: [1],
    ...installed(
      'legacy',
      {},
      {
        'index.js': `exports.named = [typeof require, typeof module, global === globalThis, this === exports, require('outside'), require('./esm.mjs').esm, typeof require('lwc').unwrap];
        try { require('optional'); } catch { exports.lacks = true; }
        if (exports.lacks) return;
        exports.lacks = false;`,
        'esm.mjs': 'export const esm = 1;',
      },
    ),
    ...installed(
      'marked',
      {},
      { 'index.js': `exports.__esModule = true; exports.default = 'default'; exports.other = 2;` },
    ),
    ...installed(
      'modern',
      { type: 'module' },
      {
        'index.js': `import './umd.js'; export const guarded = typeof require === 'undefined' ? 'browser' : require('fs');`,
        'umd.js': `if (typeof module === 'object') module.exports = 1; else globalThis.fromUmd = 'global';`,
      },
    ),
    ...installed(
      'kit',
      { type: 'module', sideEffects: ['./extend.js'] },
      {
        'index.js': `export * from './list.js'; export * from './extend.js';`,
        'list.js': 'export const list = [];',
        'extend.js': `import { list } from './list.js'; list.push('extended');`,
      },
    ),
    ...installed(
      'switched',
      { type: 'module', browser: { './node.js': false } },
      {
        'index.js': `export { nothing } from './node.js';`,
        'node.js': `export const nothing = 'node';`,
      },
    ),
    'public/outside.js': `export default 'outside';`,
  };
  const shown = [];
  for (const bundler of ['rollup', 'rolldown'])
    shown.push(
      await shownBy(await buildCleanly(files, { bundler, externals: { outside: '/outside.js' } }, [2410])),
    );
  const named = ['function', 'object', true, true, 'outside', 1, 'function'];
  expect(shown[0]).toEqual([
    { named, lacks: true },
    named,
    'default',
    2,
    'browser',
    'global',
    ['extended'],
    'off',
    [1],
  ]);
  expect(shown[1]).toEqual(shown[0]);
});

test.each([
  [
    'missing modules',
    {
      [`${APP}/app.js`]: component(
        '',
        `import { a } from 'x/none'; import './none.js'; a(import('x/lazy'));`,
      ),
    },
  ],
  ['a missing tag', { [`${APP}/app.html`]: '<template>\n<x-none></x-none></template>' }],
  [
    'broken files',
    {
      [`${APP}/app.js`]: component(
        '',
        `import { a } from './a.js'; import b from './b.json'; import 'dep'; a(b);`,
      ),
      [`${APP}/a.js`]: `import './deeper.js';\nconst = 1;`,
      [`${APP}/b.json`]: '{ 1 }',
      [`${APP}/app.css`]: 'a { color: red',
      ...installed('dep', { type: 'module' }, { 'index.js': '\nlet let;' }),
    },
  ],
  [
    'missing exports',
    {
      [`${APP}/app.js`]: component('', `import { one, two } from './a.js'; one(two);`),
      [`${APP}/a.js`]: 'export const ones = 1;',
    },
  ],
  [
    'a component with no default export',
    {
      [`${APP}/app.html`]: '<template><x-part></x-part></template>',
      ...modules({ 'x/part': 'export const part = 1;' }),
    },
  ],
  ...['absent', './absent'].map((specifier) => [
    `a require() of "${specifier}"`,
    {
      [`${APP}/app.js`]: component('', `import 'dep';`),
      ...installed('dep', {}, { 'index.js': `\nrequire('${specifier}');` }),
    },
  ]),
  [
    'a stylesheet as a module',
    {
      [`${APP}/app.js`]: component('', `import a from './a.css' with { type: 'css' }; console.log(a);`),
      [`${APP}/a.css`]: 'a {}',
    },
  ],
  [
    'globals of Node',
    { [`${APP}/app.js`]: component('', `\nconsole.log(Buffer.from('a'),\nrequire('a'));`) },
  ],
  [
    'eval, and a name that a namespace lacks',
    {
      [`${APP}/app.js`]: component('', `import 'dep'; import * as a from './a.js'; console.log(a.none);`),
      [`${APP}/a.js`]: `export const one = eval('1');`,
      ...installed('dep', { type: 'module' }, { 'index.js': `eval('1');` }),
    },
  ],
  [
    '`this` at the top of a module',
    {
      [`${APP}/app.js`]: component('', `import 'dep'; import './a.js';`),
      [`${APP}/a.js`]: `\nthis.a = 1;`,
      ...installed('dep', { type: 'module' }, { 'index.js': `\n\nthis.dep = 1;` }),
    },
  ],
])('both bundlers report %s alike', async (_, changes) => {
  const projectDir = project({ ...appShowing('1'), ...changes });
  const [byRollup, byRolldown] = [await build({ projectDir }), await build({ projectDir, ...ROLLDOWN })];
  expect(byRollup.diagnostics).not.toEqual([]);
  expect(places(byRolldown, projectDir)).toEqual(places(byRollup, projectDir));
  expect(byRolldown.success).toBe(byRollup.success);
});

test('modules are wrapped only if their order needs it, and then it holds even in a cycle', async () => {
  const noting = (name, imports = '') => `${imports} (globalThis.ran ??= []).push('${name}');`;
  const files = (page) => ({
    ...appShowing(`import('x/page').then(() => ran)`, `globalThis.later = () => import('x/other');`),
    ...modules({
      'x/other': `import 'x/a';`,
      'x/page': `import '${page}';`,
      'x/a': noting('a', `import 'x/b';`),
      'x/b': noting('b', `import 'x/a';`),
    }),
  });
  for (const [page, order, isWrapped] of [
    ['x/a', ['b', 'a'], false],
    ['x/b', ['a', 'b'], true],
  ]) {
    const result = await buildCleanly(files(page), { ...ROLLDOWN, mode: 'dev' });
    expect(await shownBy(result)).toEqual(order);
    expect(scriptsOf(result).join().includes('init_')).toBe(isWrapped);
  }
});

test.each([false, true])('source maps lead to the files, with a plugin in between: %s', async (hasPlugin) => {
  const source = component(`@api shown = 'in the script';`, `\nimport 'dep';`);
  const prod = { sourcemap: true };
  const plugins = hasPlugin ? [{ name: 'same', transform: (code) => ({ code, map: null }) }] : [];
  const result = await buildCleanly(
    {
      [`${APP}/app.js`]: source,
      [`${APP}/app.html`]: '<template>in the template</template>',
      ...installed('dep', {}, { 'index.js': `\n\nglobal.dep = 'in the package';` }),
    },
    { ...ROLLDOWN, compilerConfig: { plugins, outputConfigs: { prod } } },
  );
  const [[name, code]] = scriptsOf(result);
  const map = JSON.parse(contentsOf(result.buildDir)[`${name}.map`]);
  const placeOf = (text) => {
    const before = code.slice(0, code.indexOf(text) - 1).split('\n');
    const found = originalPositionFor(new TraceMap(map), {
      line: before.length,
      column: before.at(-1).length,
    });
    return `${path.posix.basename(found.source)}:${found.line}`;
  };
  expect(['in the script', 'in the template', 'in the package'].map(placeOf)).toEqual([
    'app.js:3',
    'app.html:1',
    'index.js:3',
  ]);
  expect(map.sourcesContent[map.sources.indexOf('x/app/app.js')]).toBe(source);
});

test('a top-level `this` is undefined, and leaves no trace in the code or its map', async () => {
  const files = {
    ...appShowing('own', `import { own } from 'dep';`),
    ...installed(
      'dep',
      { type: 'module' },
      { 'index.js': 'export const own = (this && this.own) || typeof this;' },
    ),
  };
  const config = {
    ...ROLLDOWN,
    mode: 'dev',
    compilerConfig: { outputConfigs: { dev: { sourcemap: true } } },
  };
  const result = await buildCleanly(files, config);
  expect(await shownBy(result)).toBe('undefined');
  expect(Object.values(contentsOf(result.buildDir)).join()).not.toContain('__this_');
});

test('what Rolldown cannot do is an error that names the way out', async () => {
  const withPlugin = (plugin) => ({ ...ROLLDOWN, compilerConfig: { plugins: [{ name: 'own', ...plugin }] } });
  const emitting = {
    buildStart() {
      this.emitFile({ type: 'asset', name: 'late.txt' });
    },
  };
  const results = [
    await buildProject(appShowing('1'), { ...ROLLDOWN, compilerConfig: { format: 'amd' } }),
    await buildProject({ ...appShowing('1'), ...installed('rolldown', { version: '1.0.3' }, {}) }, ROLLDOWN),
    await buildProject(appShowing('1'), withPlugin({ resolveImportMeta: () => null })),
    await buildProject(appShowing('1'), withPlugin(emitting)),
  ];
  expect(results.map(codes)).toEqual([[2421], [2420], [2422], [2402]]);
  for (const {
    success,
    diagnostics: [{ message, hint }],
  } of results)
    expect([success, message + hint]).toEqual([false, expect.stringContaining("set `bundler` to 'rollup'")]);
});

test('--bundler chooses it for build and analyze, and the cache keeps the two apart', async () => {
  const folder = project({
    ...appShowing(`import('x/lazy').then(({ lazy }) => lazy)`, `import 'outside';`),
    ...modules({ 'x/lazy': 'export const lazy = 1;' }),
    'quayside.config.json': { externals: { outside: '/outside.js' } },
  });
  const built = async (...flags) => {
    expect((await quayside(['build', '--mode', 'dev', ...flags], folder)).status).toBe(0);
    return contentsOf(path.join(folder, 'dist'));
  };
  const byRollup = await built();
  const byRolldown = await built('--bundler', 'rolldown');
  expect(byRolldown).not.toEqual(byRollup);
  expect(byRolldown).toEqual(await built('--bundler', 'rolldown', '--no-cache'));

  const analyzed = async (...flags) => {
    const { pivots } = JSON.parse((await quayside(['analyze', '--json', ...flags], folder)).stdout);
    const lines = pivots[0].chunks.flatMap(({ name, modules: all }) =>
      all.map((module) => `${name} ${module.name} ${module.importer} ${module.rule} ${module.size > 0}`),
    );
    return [lines.toSorted(), pivots[0].externals];
  };
  expect(await analyzed('--bundler', 'rolldown')).toEqual(await analyzed());
});
