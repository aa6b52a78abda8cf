import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'acorn';
import { release } from 'quayside';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, shownBy } from '../support/app.js';
import { openDev, serveProject } from '../support/dev.js';
import {
  compileCleanly,
  compileMain,
  exportsOf,
  node,
  places,
  project,
  runCommonJs,
} from '../support/project.js';

describe('a target', () => {
  const source = `const tag = (strings, ...values) => [strings, strings.raw, values];
    const loose = () => tag\`\\users\${(1, 2)}\\n\${tag\`\\x\`[1]}\`;
    class A { accessor a = 1_0; static #b = 2; static { this.c = A.#b ** 2; } async *d() { for await (const e of []) yield e; } }
    const { f = 3, ...rest } = { g: null }; rest.g ??= rest.h?.i;
    try { using held = null; } catch {}
    export const later = () => [/(?i:a)b/, /(?<a>x)|(?<a>y)/, /(?<a>x)/s, /[a--b]/v];
    export const seen = [loose(), loose()[0] === loose()[0], new A().a, A.c, f, rest];`;

  test.each([
    [2015, {}],
    [2017, { minify: true }],
    [2020, { minify: true, minifier: 'terser' }],
    [2022, { sourcemap: true }],
    [2024, {}],
  ])('of ES%i leaves no newer syntax, given %j', async (ecmaVersion, more) => {
    const { code } = await compileCleanly({
      baseDir: project({
        'node_modules/new/package.json': { type: 'module' },
        'node_modules/new/index.js': source,
      }),
      files: { 'main.js': `export * from 'new';` },
      format: 'cjs',
      outputConfig: { target: `es${ecmaVersion}`, ...more },
    });
    parse(code, { ecmaVersion });
    expect(runCommonJs(code).seen).toEqual([
      [
        [undefined, '\n', ''],
        ['\\users', '\\n', ''],
        [2, ['\\x']],
      ],
      true,
      10,
      4,
      3,
      { g: undefined },
    ]);
  });

  test('refuses what cannot be lowered at its line, in a compiled file too', async () => {
    const files = {
      'main.ts': `import { LightningElement } from 'lwc';\ntype A = '邮件';\nexport default class extends LightningElement { a = 1n; }`,
    };
    const output = await compileMain({ baseDir: project(), files, outputConfig: { compat: true } });
    expect(places(output)).toEqual(['2205 main.ts:3:53']);
  });
});

describe('import attributes', () => {
  const table = {
    'package.json': { name: 'lib', version: '1.0.0', type: 'module', dependencies: { table: '1' } },
    'node_modules/table/package.json': { name: 'table' },
    'node_modules/table/rows.json': { n: 3 },
    'src/index.js': `import rows from 'table/rows.json' with { type: 'json' };
      export const seen = async () => [rows.n, (await import('table/rows.json', { with: { type: 'json' } })).default.n];`,
  };

  test('of an external stay, and Node loads them', async () => {
    const projectDir = project(table);
    expect((await release({ projectDir })).success).toBe(true);
    for (const name of ['index.js', 'index.min.js', 'index.cjs']) {
      const file = path.join(projectDir, 'dist', name);
      expect(fs.readFileSync(file, 'utf8')).not.toContain('assert');
      const script = `import(${JSON.stringify(pathToFileURL(file))}).then((all) => all.seen()).then(console.log)`;
      expect((await node(['-e', script])).stdout).toBe('[ 3, 3 ]\n');
    }
  });

  test.each([
    ['es2022', ['2205 main.js:1:15']],
    [['chrome130', 'safari17.1'], ['2205 main.js:1:15']],
    [['chrome130', 'node20.19'], []],
    ['esnext', []],
  ])('of an external need a target that has them: %s', async (target, expected) => {
    const files = { 'main.js': `import a from 'a' with { type: 'json' }; export { a };` };
    const output = await compileMain({ files, external: ['a'], format: 'esm', outputConfig: { target } });
    expect(places(output)).toEqual(expected);
  });

  test('of bundled JSON work, in a component and lazily, in a build and in dev', async () => {
    const files = {
      ...appShowing(
        `import('./b.json', { with: { type: 'json' } }).then((b) => [a, b.default])`,
        `import a from './a.json' with { type: 'json' };`,
      ),
      'src/modules/x/app/a.json': [1],
      'src/modules/x/app/b.json': [2],
    };
    expect(await shownBy(await buildCleanly(files))).toEqual([[1], [2]]);
    const page = await openDev((await serveProject(files)).url);
    expect(await page.locator('output').textContent()).toBe('[[1],[2]]');
  });

  test('of another type are refused, unless a plugin loads the file', async () => {
    const files = {
      'main.js': `export { default as a } from './a.css' with { type: 'css' };`,
      'a.css': 'p {}',
    };
    expect(places(await compileMain({ files }))).toEqual(['2221 main.js:1:30']);

    const plugin = {
      resolveId: (_, __, { attributes }) => (attributes.type === 'css' ? '\0sheet' : null),
      load: (id) => (id === '\0sheet' ? `export default 'sheet';` : null),
    };
    expect((await exportsOf({ files, plugins: [plugin] })).a).toBe('sheet');
  });
});

test("a project's CommonJS file may hold text that looks like an import", async () => {
  const files = {
    'main.js': `export { default } from './old.js';`,
    'old.js': 'module.exports = `\nimport a from "a";`;',
  };
  expect((await exportsOf({ files })).default).toBe('\nimport a from "a";');
});

test('define reads through destructuring and follows scopes, where the globals do not exist', async () => {
  const main = `const key = 'size'; const { size, deep: { flag }, [key]: again } = APP; const { SSR } = import.meta.env;
    let mode; ({ 'NODE_ENV': mode } = process?.env);
    function early(a = FLAG) { var FLAG = 2; return [a, FLAG]; }
    function head() { switch (FLAG) { case 1: const FLAG = 3; return FLAG; } }
    function local(APP) { const { size } = APP; return size; }
    export const seen = [size, flag, again, SSR, mode, early(), head(), local({ size: 9 })];`;
  const define = { FLAG: 1, 'APP.size': 4, 'APP.deep.flag': 'true' };
  expect((await exportsOf({ files: { 'main.js': main }, define })).seen).toEqual([
    4,
    true,
    4,
    false,
    'development',
    [1, 2],
    3,
    9,
  ]);
});
