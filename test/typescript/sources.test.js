import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { build, transform } from 'quayside';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, contentsOf, openBuild, shownBy } from '../support/app.js';
import { mount } from '../support/browser.js';
import { compileMain, exportsOf, install, places, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const COUNTER = `import { LightningElement, api, track } from 'lwc';
import type { Step } from './step';
export default class Counter extends LightningElement {
  @api step: Step = 2;
  @track private state!: { count: number };
  declare readonly typed: string;
  protected clicks?: number;
  connectedCallback(): void { this.state = { count: 0 }; }
  handleClick(): void { this.state.count += this.step as number; this.clicks = (this.clicks ?? 0) + 1; }
}`;

test.each([
  undefined,
  { target: 'es5', experimentalDecorators: true, emitDecoratorMetadata: true },
  { target: 'es2020', useDefineForClassFields: false },
  { target: 'esnext', useDefineForClassFields: true, verbatimModuleSyntax: true },
])("a component's decorators and fields survive %j", async (compilerOptions) => {
  const files = {
    'x/counter.ts': COUNTER,
    'x/counter.html':
      '<template><button onclick={handleClick}>{state.count} after {clicks}</button></template>',
    ...(compilerOptions && { 'tsconfig.json': JSON.stringify({ compilerOptions }) }),
  };
  const page = await mount('x/counter', { baseDir: project(), files });
  await page.locator('button').click();
  await page.getByText('2 after 1').waitFor();
});

test("TypeScript's own syntax, its extensions, and re-exported types work", async () => {
  const files = {
    'main.ts': `import { Size, Shapes } from './a.js'; import b from './b.mjs'; import c from './c.cjs'; import { Box, Hidden } from './barrel';
      export { Hidden }; export { Shape, Declared, Box } from './barrel';
      export const all = [Size[Size.Large], Shapes.sides, b, c.value, new Box(2).double];`,
    'a.ts': 'export enum Size { Small, Large } export namespace Shapes { export const sides = 4; }',
    'b.mts': `export default 'mts' satisfies string;`,
    'c.cts': `import d = require('./d.cjs'); export = { value: d.value as string };`,
    'd.cts': `exports.value = 'cts';`,
    'barrel.ts': `export * from './box'; export { Declared } from './declared'; export type Hidden = 1;`,
    'box.ts':
      'export interface Shape {} export class Box { double = this.size * 2; constructor(public size: number) {} }',
    'declared.d.ts': 'export interface Declared {}',
    'tsconfig.json': '{ "compilerOptions": { "target": "es2020" } }',
  };
  const exports = await exportsOf({ baseDir: project(), files });
  expect([exports.all, Object.keys(exports).toSorted()]).toEqual([
    ['Large', 4, 'mts', 'cts', 4],
    ['Box', 'all'],
  ]);
});

test('experimental decorators work outside components', async () => {
  const main = `const loud = (_: object, __: string, { value }: PropertyDescriptor) => ({ value: () => value() + '!' });
    class Horn { @loud sound() { return 'honk'; } } export const heard = new Horn().sound();`;
  const typescript = { tsconfigOverride: { compilerOptions: { experimentalDecorators: true } } };
  expect((await exportsOf({ baseDir: project(), files: { 'main.ts': main }, typescript })).heard).toBe(
    'honk!',
  );
});

describe('tsconfig', () => {
  const where = (name) => `export const where: string = '${name}';`;
  const user = `export { where } from '@where';`;
  const aliasing = (target, more) => ({ compilerOptions: { paths: { '@where': [target] } }, ...more });

  test.each([
    [
      'comments and trailing commas',
      { 'tsconfig.json': '{ /* a */ "compilerOptions": { "paths": { "@where": ["./lib/a"], }, }, }' },
      {},
      'a',
    ],
    [
      'baseUrl',
      { 'tsconfig.json': { compilerOptions: { baseUrl: 'lib' } }, 'lib/@where.ts': where('base') },
      {},
      'base',
    ],
    [
      'a list in extends',
      {
        'tsconfig.json': { extends: ['./one.json', './lib/two.json'] },
        'one.json': aliasing('./lib/a'),
        'lib/two.json': aliasing('./b'),
      },
      {},
      'b',
    ],
    [
      'a package in extends',
      {
        'tsconfig.json': { extends: 'preset' },
        'node_modules/preset/package.json': { name: 'preset' },
        'node_modules/preset/tsconfig.json': aliasing('${configDir}/lib/b'),
      },
      {},
      'b',
    ],
    [
      'the nearest one',
      { 'tsconfig.json': aliasing('./lib/a'), 'x/tsconfig.json': aliasing('../lib/b') },
      {},
      'b',
    ],
    [
      'the nearest one that includes the file',
      {
        'tsconfig.json': aliasing('./lib/a'),
        'x/tsconfig.json': aliasing('../lib/b', { exclude: ['main'] }),
      },
      {},
      'a',
    ],
    [
      'references',
      {
        'tsconfig.json': { files: [], references: [{ path: './a.json' }, { path: './b.json' }] },
        'a.json': aliasing('./lib/a', { include: ['lib'] }),
        'b.json': aliasing('./lib/b', { files: ['x/main/main.ts'] }),
      },
      {},
      'b',
    ],
    [
      'the tsconfig option',
      { 'tsconfig.json': aliasing('./lib/a'), 'other.json': aliasing('./lib/b') },
      { tsconfig: 'other.json' },
      'b',
    ],
    ['defaults', {}, { tsconfigDefaults: aliasing('./lib/a') }, 'a'],
    [
      'itself over the defaults',
      { 'tsconfig.json': aliasing('./lib/b') },
      { tsconfigDefaults: aliasing('./lib/a') },
      'b',
    ],
    [
      'the override over itself',
      { 'tsconfig.json': { extends: './lib/two.json' }, 'lib/two.json': aliasing('./b') },
      { tsconfigOverride: aliasing('./lib/a') },
      'a',
    ],
  ])('counts with %s', async (_, configs, typescript, expected) => {
    const baseDir = project({
      'package.json': { name: 'a' },
      'x/main/main.ts': user,
      'lib/a.ts': where('a'),
      'lib/b.ts': where('b'),
      ...configs,
    });
    expect((await exportsOf({ baseDir, typescript })).where).toBe(expected);
  });

  test.each([
    [{ 'tsconfig.json': '{\n  "compilerOptions": {' }, '2202 tsconfig.json:2:23'],
    [{ 'tsconfig.json': { extends: './gone.json' } }, '3001 tsconfig.json'],
  ])('that is broken is reported: %j', async (configs, place) => {
    const baseDir = project({ 'x/main/main.ts': where('a'), ...configs });
    expect(places(await compileMain({ baseDir }), baseDir)).toEqual([place]);
  });

  test('is an input of the cache, with what it extends', async () => {
    const { 'src/modules/x/app/app.js': script, ...others } = appShowing(
      'where',
      `import { where } from '@where';`,
    );
    const projectDir = project({
      ...others,
      'src/modules/x/app/app.ts': script,
      'tsconfig.json': { extends: './base.json' },
      'lib/a.ts': where('a'),
      'lib/b.ts': where('b'),
    });
    for (const name of ['a', 'b']) {
      writeFiles(projectDir, { 'base.json': aliasing(`./lib/${name}`) });
      expect(await shownBy(await build({ projectDir }))).toBe(name);
    }
  });
});

test('faults are placed in the TypeScript source', async () => {
  const files = {
    'main.ts': `import './a'; import './b';\ninterface A {}\n\nimport './gone';`,
    'a.ts': `// é😀\nconst a: = 1;`,
    'b.ts': `import { LightningElement, api } from 'lwc';\ninterface B {\n}\nexport default class extends LightningElement {\n    @api onward?: string;\n}`,
  };
  expect(places(await compileMain({ files }))).toEqual([
    '2202 a.ts:2:10',
    '1108 b.ts:5:5',
    '2002 main.ts:4:8',
  ]);
});

test("a component's stack trace leads to its .ts line in a minified build", async () => {
  const source = `import { LightningElement } from 'lwc';\n\ninterface Reason {\n  text: string;\n}\n\nexport default class App extends LightningElement {\n  reason: Reason = { text: 'on purpose' };\n  connectedCallback(): void {\n    Object.assign(window, { stack: new Error(this.reason.text).stack });\n  }\n}`;
  const result = await buildCleanly(
    { 'src/modules/x/app/app.ts': source },
    { compilerConfig: { outputConfigs: { prod: { sourcemap: true } } } },
  );
  const [, file, line, column] = /(js\/x-app[\w.]+):(\d+):(\d+)/.exec(
    await (await openBuild(result)).evaluate('stack'),
  );
  const map = new TraceMap(contentsOf(result.buildDir)[`${file}.map`]);
  expect(originalPositionFor(map, { line: Number(line), column: column - 1 })).toMatchObject({
    source: 'x/app/app.ts',
    line: 10,
  });
  expect(map.sourcesContent).toContain(source);
});

test('transform takes TypeScript, with its metadata and its map', async () => {
  const { code, map, metadata } = await transform(COUNTER, 'counter.ts', {
    namespace: 'x',
    name: 'counter',
    outputConfig: { sourcemap: true },
  });
  const line = code.split('\n').findIndex((text) => text.includes('handleClick')) + 1;
  expect(originalPositionFor(new TraceMap(map), { line, column: 2 }).line).toBe(9);
  expect(metadata.decorators[0].targets).toEqual([{ name: 'step', type: 'property' }]);
});

test('include and exclude leave files to a plugin', async () => {
  const files = { 'main.ts': `export { b } from './b';`, 'b.ts': 'export const b: number = 1;' };
  expect(places(await compileMain({ files, typescript: { exclude: /b\.ts$/ } }))).toEqual(['1007 b.ts:1:15']);
});

describe('transformers', () => {
  const typeNames = (service) => ({
    before: [
      (context) => (file) => {
        const checker = service.getProgram().getTypeChecker();
        const visit = (node) =>
          ts.isCallExpression(node) && node.expression.getText() === 'typeName'
            ? ts.factory.createStringLiteral(
                checker.typeToString(checker.getTypeAtLocation(node.arguments[0])),
              )
            : ts.visitEachChild(node, visit, context);
        return ts.visitNode(file, visit);
      },
    ],
  });
  const input = (version) => ({
    baseDir: install(
      project({
        'x/main/main.ts': `import { list } from './list';\nexport const name = typeName(list);`,
        'x/main/list.ts': 'export const list = [1];',
      }),
      { typescript: version },
    ),
    typescript: { transformers: [typeNames] },
  });

  test("run in the project's TypeScript, with its types", async () => {
    expect((await exportsOf(input('typescript'))).name).toBe('number[]');
  });

  test('are refused where it has no compiler API', async () => {
    expect((await compileMain(input('typescript7'))).diagnostics).toMatchObject([
      { code: 3002, message: expect.stringContaining('no compiler API') },
    ]);
  });
});
