import fs from 'node:fs';
import path from 'node:path';
import { release } from 'quayside';
import { describe, expect, test } from 'vitest';
import { contentsOf } from '../support/app.js';
import { openScripts } from '../support/browser.js';
import { install, link, node, places, project, quayside } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const FILES = {
  'package.json': { name: 'boxes', type: 'module', exports: './dist/index.js' },
  'src/index.ts': `import type { Box } from './box';\nexport const widthOf = (box: Box): number => box.width;`,
  'src/box.ts': 'export interface Box { width: number }',
};
const library = (files) => install(project({ ...FILES, ...files }), { typescript: 'typescript7' });
const manifestOf = (folder) => fs.readFileSync(path.join(folder, 'package.json'), 'utf8');

test('breaking only an imported interface fails a warm release, and mending it passes again', async () => {
  const projectDir = library();
  expect((await release({ projectDir })).diagnostics).toEqual([]);
  const good = contentsOf(path.join(projectDir, 'dist'));
  writeFiles(projectDir, { 'src/box.ts': 'export interface Box { width: string }' });
  expect(places(await release({ projectDir }), projectDir)).toEqual(['2322 src/index.ts:2:46']);
  expect(contentsOf(path.join(projectDir, 'dist'))).toEqual(good);
  expect((await quayside(['release', '--no-check', '--dry-run'], projectDir)).status).toBe(0);
  writeFiles(projectDir, FILES);
  expect((await release({ projectDir })).success).toBe(true);
});

test('all formats and locales come from one build, and the bytes are the same anywhere', async () => {
  const files = {
    'src/index.ts': `import text from '@salesforce/label/a.b';\nexport const greet = (): string => text;\nexport const later = () => import('./later');`,
    'src/later.ts': 'export class Fault extends Error { code = 1; }',
    'src/labels.d.ts': `declare module '@salesforce/label/*' { const text: string; export default text; }`,
    'tsconfig.json': { compilerOptions: { module: 'esnext', moduleResolution: 'bundler', target: 'es2022' } },
    'labels/en.json': { a: { b: 'hello' } },
    'labels/es.json': { a: { b: 'hola' } },
  };
  const seen = [];
  const config = {
    library: { formats: ['esm', 'cjs', 'amd', 'umd', 'iife'] },
    compilerConfig: {
      plugins: [{ name: 'counting', transform: (_, id) => void seen.push(path.basename(id)) }],
    },
  };
  const [first, second] = [library(files), library(files)];
  expect((await release({ projectDir: first, ...config })).diagnostics).toEqual([]);
  expect(seen.filter((name) => name.endsWith('.ts')).toSorted()).toEqual(['index.ts', 'later.ts']);
  await release({ projectDir: second, ...config, cache: false });
  const output = contentsOf(path.join(first, 'dist'));
  expect(contentsOf(path.join(second, 'dist'))).toEqual(output);

  const probe = (name) => `${name}.later().then(({ Fault }) => ${name}.greet() + new Fault().code)`;
  expect(
    (
      await node(['-e', `const a = require('./dist/es/index.min.cjs'); ${probe('a')}.then(console.log)`], {
        cwd: first,
      })
    ).stdout,
  ).toBe('hola1\n');
  expect(await (await openScripts(output['index.iife.js'])).evaluate(probe('Boxes'))).toBe('hello1');
  expect(await (await openScripts(output['es/index.umd.min.js'])).evaluate(probe('Boxes'))).toBe('hola1');
});

test('a browser format takes a dependency from a global, and a development dependency is always inlined', async () => {
  const projectDir = project({
    'package.json': { name: 'a', exports: './dist/index.mjs', peerDependencies: { peer: '*' } },
    'src/index.js': `import { a } from 'peer/sub'; import { b } from 'tool'; export const sum = a + b;`,
    'node_modules/tool/index.js': 'export const b = 2;',
  });
  expect(
    (
      await release({
        projectDir,
        library: { formats: ['esm', 'iife'], globalName: 'Sums', globals: { 'peer/sub': 'Peer' } },
      })
    ).diagnostics,
  ).toEqual([]);
  const output = contentsOf(path.join(projectDir, 'dist'));
  expect(output['index.mjs'].match(/from .*/g)).toEqual([`from 'peer/sub';`]);
  expect(await (await openScripts('Peer = { a: 1 };', output['index.iife.js'])).evaluate('Sums.sum')).toBe(3);
});

describe('package.json', () => {
  test.each([
    [{ exports: './dist/main.js' }, 1, 'is not written'],
    [{ exports: { require: './dist/index.js' } }, 1, 'is an ES module'],
    [
      { exports: { import: { types: './dist/index.d.cts', default: './dist/index.js' } } },
      1,
      'declares CommonJS',
    ],
    [{ types: './dist/index.js' }, 1, 'no declaration file'],
    [{ exports: undefined }, 2, 'lacks "."'],
  ])('is checked: %j', async (fields, level, words) => {
    const { diagnostics } = await release({
      projectDir: library({ 'package.json': { ...FILES['package.json'], ...fields } }),
    });
    expect(diagnostics).toMatchObject([{ code: 3102, level, message: expect.stringContaining(words) }]);
  });

  test('gets its exports written, and keeps the rest as it is', async () => {
    const before =
      '{\r\n\t"name":   "boxes",\r\n\t"main": "old.js",\r\n\t"exports": { "./style.css": "./style.css", "./old": "./dist/old.js" },\r\n\t"keywords": ["a",  "b"]\r\n}';
    const projectDir = library({ 'package.json': before, 'style.css': '' });
    await release({ projectDir }, { writeExports: true, dryRun: true });
    expect([manifestOf(projectDir), fs.existsSync(path.join(projectDir, 'dist'))]).toEqual([before, false]);

    await quayside(['release', '--write-exports'], projectDir);
    const after = manifestOf(projectDir);
    expect(after).toMatch(
      /^\{\r\n\t"name": {3}"boxes",\r\n\t"main": ".\/dist\/index.cjs",\r\n.*\r\n\t"keywords": \["a", {2}"b"\],\r\n\t"module".*"\r\n\}$/s,
    );
    expect(JSON.parse(after).exports).toEqual({
      '.': {
        import: { types: './dist/index.d.mts', default: './dist/index.mjs' },
        require: { types: './dist/index.d.cts', default: './dist/index.cjs' },
      },
      './style.css': './style.css',
      './package.json': './package.json',
    });
    expect((await release({ projectDir }, { writeExports: true })).diagnostics).toEqual([]);
    expect([manifestOf(projectDir), (await release({ projectDir })).diagnostics]).toEqual([after, []]);
  });

  test('of an LWC library leads to its output, and the next release still builds from the sources', async () => {
    const manifest = { name: 'a', lwc: { modules: [{ dir: 'src/modules' }], expose: ['a/one'] } };
    const projectDir = project({
      'package.json': manifest,
      'src/modules/a/one/index.js': `export { two } from 'a/two';`,
      'src/modules/a/two/two.js': 'export const two = 2;',
    });
    await release({ projectDir }, { writeExports: true });
    writeFiles(projectDir, { 'src/modules/a/two/two.js': 'export const two = 22;' });
    expect((await release({ projectDir })).diagnostics).toEqual([]);
    expect(contentsOf(path.join(projectDir, 'dist', 'modules'))).toMatchObject({
      'a/two/two.js': 'export const two = 22;',
      'a/one/one.js': 'export * from "./index.js";\n',
    });

    const elsewhere = project({
      'package.json': { ...manifest, lwc: { ...manifest.lwc, modules: [{ dir: 'lib' }] } },
      'lib/a/one/one.js': '',
    });
    expect(places(await release({ projectDir: elsewhere }, { writeExports: true }), elsewhere)).toEqual([
      '3102 package.json',
    ]);
  });
});

test('a budget fails the run, and --json tells of it', async () => {
  const run = async (budgets) => {
    const { status, stdout } = await quayside(
      ['release', '--json'],
      library({ 'quayside.config.json': { library: { budgets } } }),
    );
    return { status, ...JSON.parse(stdout) };
  };
  expect(await run({ '*.min.js': 1000 })).toMatchObject({
    status: 0,
    packages: [
      {
        name: 'boxes',
        files: expect.arrayContaining([
          { path: 'index.js', size: expect.any(Number), gzipSize: expect.any(Number) },
        ]),
      },
    ],
  });
  expect(await run({ '*.min.js': 10, 'nothing.js': 1 })).toMatchObject({
    status: 1,
    packages: [],
    diagnostics: [{ code: 3103 }, { code: 3103 }],
  });
});

describe('a workspace', () => {
  const member = (name, source, manifest, references = []) => ({
    [`packages/${name}/package.json`]: { name, type: 'module', exports: './dist/index.js', ...manifest },
    [`packages/${name}/tsconfig.json`]: {
      compilerOptions: { composite: true, module: 'esnext', moduleResolution: 'bundler', strict: true },
      references: references.map((other) => ({ path: `../${other}` })),
    },
    [`packages/${name}/src/index.ts`]: source,
  });
  const members = {
    ...member('a', `import { b } from 'b'; export const a: number = b + 1;`, { dependencies: { b: '*' } }),
    ...member('b', `import { c } from 'c'; export const b: number = c + 1;`, {}, ['c']),
    ...member('c', 'export const c = 1;'),
    ...member('site', 'export {};', { private: true }),
  };

  test.each([
    ['workspaces', { 'package.json': { workspaces: ['packages/*'] } }],
    [
      'pnpm-workspace.yaml',
      { 'pnpm-workspace.yaml': `packages:\n  # all\n  - 'packages/**'\n  - "!**/dist"\nother:\n  - none\n` },
    ],
    [
      'references',
      {
        'tsconfig.json': {
          files: [],
          references: ['a', 'b', 'c'].map((name) => ({ path: `packages/${name}` })),
        },
      },
    ],
  ])('from %s is released in order', async (_, root) => {
    const projectDir = install(project({ ...members, ...root }), { typescript: 'typescript7' });
    for (const name of 'abc')
      link(path.join(projectDir, 'packages', name), path.join(projectDir, 'node_modules', name));
    const { diagnostics, packages } = await release({ projectDir });
    expect([diagnostics, packages.map(({ name }) => name)]).toEqual([[], ['c', 'b', 'a']]);
    expect((await node(['-p', `require('a').a + ''`], { cwd: projectDir })).stdout).toBe('3\n');
  });

  test('with a cycle has it named', async () => {
    const projectDir = project({
      ...members,
      ...member('c', '', { peerDependencies: { a: '*' } }),
      'package.json': { workspaces: ['packages/*'] },
    });
    expect((await release({ projectDir })).diagnostics).toMatchObject([
      { code: 3104, message: expect.stringContaining('a → b → c → a') },
    ]);
  });
});

test('a folder with no library says so', async () => {
  expect(places(await release({ projectDir: project() }))).toEqual(['3101']);
});

test('declarations bring the JSON and the global types that they use', async () => {
  const projectDir = library({
    'tsconfig.json': { compilerOptions: { module: 'preserve', strict: true, types: [] }, include: ['src'] },
    'src/data.json': { sizes: [1], name: 'a' },
    'src/globals.d.ts': 'interface Crate { width: number }',
    'src/index.ts': `export { default as data } from './data.json';\nexport const crate = (): Crate => ({ width: 1 });`,
    'user.mts': `import { crate, data } from './dist/index.js';\nexport const sum: number = crate().width + data.sizes[0];`,
  });
  expect((await release({ projectDir })).diagnostics).toEqual([]);
  const tsc = [
    'node_modules/typescript/bin/tsc',
    '--ignoreConfig',
    '--strict',
    '--noEmit',
    '--module',
    'node16',
    'user.mts',
  ];
  expect(await node(tsc, { cwd: projectDir })).toMatchObject({ status: 0, stdout: '' });
});

test('export = and import.meta.dirname work in both module formats', async () => {
  const projectDir = library({ 'src/index.ts': `const where = () => import.meta.dirname;\nexport = where;` });
  expect((await release({ projectDir, typescript: { check: false } })).diagnostics).toEqual([]);
  const script = `import('./dist/index.js').then((a) => console.log(a.default(), require('./dist/index.cjs').default()))`;
  const dist = fs.realpathSync(path.join(projectDir, 'dist'));
  expect((await node(['-e', script], { cwd: projectDir })).stdout).toBe(`${dist} ${dist}\n`);
  expect(contentsOf(dist)['index.d.ts']).toContain('export { default }');
});

test.each([
  [`export { sep } from 'node:path';`, '3106 src/index.ts:1:21'],
  [`export { tool } from 'tool';`, '3105 src/index.ts'],
  [`import a = require('tool');\nexport const b: number = a.tool;`, '2202 src/index.ts:1:1'],
])('what users could not use is reported: %s', async (source, place) => {
  const projectDir = library({
    'package.json': { ...FILES['package.json'], devDependencies: { tool: '*' } },
    'node_modules/tool/index.js': 'export const tool = 1;',
    'src/index.ts': source,
  });
  const result = await release({
    projectDir,
    library: { formats: ['esm', 'iife'] },
    typescript: { check: false },
  });
  expect(places(result, projectDir)).toEqual([place]);
});
