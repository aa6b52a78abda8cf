import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileMain, component, exportsOf, link, places, project } from '../support/project.js';

const packages = {
  'node_modules/esm/package.json': {
    name: 'esm',
    type: 'module',
    exports: './index.js',
    imports: { '#own': './own.js' },
  },
  'node_modules/esm/index.js': `export { default } from '#own';`,
  'node_modules/esm/own.js': `export default 'esm';`,
  'node_modules/mjs/package.json': { name: 'mjs', main: 'index.mjs' },
  'node_modules/mjs/index.mjs': `export default 'mjs';`,
  'node_modules/cjs/package.json': { name: 'cjs', browser: { './server.js': './client.js', fs: false } },
  'node_modules/cjs/index.js': `
    require('fs');
    exports.parts = [require('./data.json').name, require('./server'), require('mjs').default, require('./cycle')()];
    exports.mode = process.env.NODE_ENV === 'production' ? require('./prod.cjs') : 'dev';
    if (exports.mode) return;
    exports.mode = 'unreachable';`,
  'node_modules/cjs/cycle.js': `const index = require('./index'); module.exports = () => typeof index;`,
  'node_modules/cjs/data.json': { name: 'json' },
  'node_modules/cjs/server.js': `module.exports = 'server';`,
  'node_modules/cjs/client.js': `module.exports = 'client';`,
  'node_modules/cjs/prod.cjs': `module.exports = 'prod';`,
  'node_modules/@s/conditional/package.json': {
    name: '@s/conditional',
    exports: { './sub': { node: './node.mjs', browser: './browser.mjs', default: './node.mjs' } },
  },
  'node_modules/@s/conditional/browser.mjs': `export default 'browser';`,
  'node_modules/@s/conditional/node.mjs': `export default 'node';`,
  'x/main/main.js': `
    import esm from 'esm';
    import cjs, { mode } from 'cjs';
    import conditional from '@s/conditional/sub';
    import { name } from 'cjs/data.json';
    import umd from './vendor.js';
    export default '' + [esm, ...cjs.parts, mode, conditional, name, umd];`,
  'x/main/vendor.js': `(function (root) { if (typeof module === 'object') module.exports = 'umd'; else root.umd = 1; })(this);`,
};

test.each([
  ['alone', {}],
  ['beside a resolving plugin', { plugins: [{ name: 'idle', resolveId: () => null }] }],
  ['lowered and minified', { outputConfig: { compat: true, minify: true, sourcemap: true } }],
])('every kind of package bundles, %s', async (_, input) => {
  const outputConfig = { ...input.outputConfig, env: { NODE_ENV: 'production' } };
  const exports = await exportsOf({ baseDir: project(packages), ...input, outputConfig });
  expect(exports.default).toBe('esm,json,client,mjs,object,prod,browser,json,umd');
});

test('a plugin may resolve to a CommonJS file', async () => {
  const baseDir = project(packages);
  const alias = {
    name: 'alias',
    resolveId: (id) => (id === 'other' ? path.join(baseDir, 'node_modules/cjs/client.js') : null),
  };
  const files = { main: `export { default } from 'other';` };
  expect((await exportsOf({ baseDir, files, plugins: [alias] })).default).toBe('client');
});

test('CommonJS requires an external from the runtime, and may be the entry', async () => {
  const baseDir = project({ 'entry.cjs': `exports.got = require('lwc').name;` });
  expect((await exportsOf({ baseDir, input: 'entry.cjs' }, { lwc: { name: 'engine' } })).default.got).toBe(
    'engine',
  );
});

test.each(['installed', 'linked', 'aliased'])(
  'class fields keep their meaning in a package that is %s',
  async (how) => {
    const place = how === 'linked' ? 'elsewhere' : 'app/node_modules/fields';
    const folder = project({
      'app/package.json': {
        lwc: { modules: how === 'aliased' ? [{ name: 'fields', path: 'node_modules/fields/index.js' }] : [] },
      },
      [`${place}/package.json`]: { name: 'fields', type: 'module' },
      [`${place}/index.js`]: `
      class Base { set size(value) { throw new Error('a field must be defined, not assigned'); } }
      export default class Box extends Base { size = 3; #secret() {} }`,
    });
    if (how === 'linked') link(path.join(folder, place), path.join(folder, 'app/node_modules/fields'));
    const files = { main: `import Box from 'fields'; export const { size } = new Box();` };
    expect((await exportsOf({ baseDir: path.join(folder, 'app'), files })).size).toBe(3);
  },
);

test('a component or a stylesheet in an ordinary package gets a warning', async () => {
  const baseDir = project({
    'node_modules/odd/package.json': { name: 'odd' },
    'node_modules/odd/index.js': `import './odd.css';\n${component().replace(', api, track, wire', '')}`,
    'node_modules/odd/odd.css': 'p { color: red; }',
  });
  const output = await compileMain({ baseDir, files: { main: `export { default } from 'odd';` } });
  expect(places(output, baseDir)).toEqual([
    '2207 node_modules/odd/index.js:1:8',
    '2204 node_modules/odd/index.js:2:34',
  ]);
});

test('a require that does not resolve is reported at its place', async () => {
  const baseDir = project({ 'a.cjs': `exports.a = require('absent');\nexports.b = require('./gone');` });
  expect(places(await compileMain({ baseDir, input: 'a.cjs' }), baseDir)).toEqual([
    '2002 a.cjs:2:21',
    '2003 a.cjs:1:21',
  ]);
});

test('__proto__ in JSON is only a key', async () => {
  const files = { main: `export { default } from './a.json';`, 'a.json': '{ "__proto__": { "a": 1 } }' };
  expect(Object.keys((await exportsOf({ files })).default)).toEqual(['__proto__']);
});

describe('replacements', () => {
  const evaluate = async (source, input) => {
    const baseDir = project({
      'node_modules/p/package.json': { name: 'p' },
      'node_modules/p/index.js': source,
    });
    const results = [];
    for (const main of [source, `export * from 'p';`]) {
      const outputConfig = { env: { NODE_ENV: 'test', REGION: 'e"u' } };
      results.push((await exportsOf({ baseDir, files: { main }, outputConfig, ...input })).result);
    }
    expect(results[1]).toEqual(results[0]);
    return results[0];
  };

  test.each([
    ['process.env.NODE_ENV', 'test'],
    [`process.env['NODE_ENV'] + process?.env?.REGION`, 'teste"u'],
    ['process\n  .env\n  .NODE_ENV.length', 4],
    ['[import.meta.env.SSR, import.meta.env?.SSR]', [false, false]],
    [`'process.env.NODE_ENV' + "import.meta.env.SSR"`, 'process.env.NODE_ENVimport.meta.env.SSR'],
    ['`😀 process.env.NODE_ENV ${process.env.NODE_ENV}`', '😀 process.env.NODE_ENV test'],
    ['/process.env.NODE_ENV/.source', 'process.env.NODE_ENV'],
    [`((process) => process.env.NODE_ENV)({ env: { NODE_ENV: 'local' } })`, 'local'],
    [
      `(() => { { var process = { env: { NODE_ENV: 'hoisted' } }; } return process.env.NODE_ENV; })()`,
      'hoisted',
    ],
    [`({ process: { env: { NODE_ENV: 'own' } } }).process.env.NODE_ENV`, 'own'],
    [`typeof (() => { process.env.NODE_ENV = 'a'; [process.env.NODE_ENV] = []; })`, 'function'],
  ])('%s', async (expression, expected) => {
    expect(await evaluate(`export const result = ${expression};`)).toEqual(expected);
  });

  test('define replaces reads of global names with code', async () => {
    const define = { SUM: '1 + 2', DEBUG: false, 'app.info': '{ "name": "a" }', LIMIT: 5 };
    const source = `let seen = 0
      SUM > 2 && seen++
      export const result = [SUM * 2, { DEBUG }, { DEBUG: 1 }.DEBUG, app.info.name, LIMIT.toFixed(1), seen];`;
    expect(await evaluate(source, { define })).toEqual([6, { DEBUG: false }, 1, 'a', '5.0', 1]);
  });
});

test.each([
  'export default [1, 2].map(String);',
  `import { a } from 'y/a'; function helper() { return a; } export default helper;`,
  `import { a } from 'y/a'; const table = { a }; export default table;`,
  `import { a } from 'y/a'; export default class Store { value = a; }`,
])('a library that cannot be a component does not depend on the engine: %s', async (main) => {
  const { metadata } = await compileMain({ files: { main }, external: ['lwc', 'y/a'] });
  expect(metadata.dependencies).toEqual(main.includes('y/a') ? ['y/a'] : []);
});

test.each([
  `import { mixin, Base } from 'y/a'; export default mixin(Base);`,
  `import { Base } from 'y/a'; const Made = class extends Base {}; export default Made;`,
  `import { Base } from 'y/a'; let late = 1; late = Base; export default late;`,
])('what may be a component is registered: %s', async (main) => {
  const registered = [];
  const modules = {
    lwc: { registerComponent: (_, { sel }) => registered.push(sel) },
    'y/a': { mixin: Object, Base: Object },
  };
  await exportsOf({ files: { main }, external: ['lwc', 'y/a'] }, modules);
  expect(registered).toEqual(['x-main']);
});
