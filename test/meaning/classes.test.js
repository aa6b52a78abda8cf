import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { build, transform } from 'quayside';
import { describe, expect, test } from 'vitest';
import { appShowing, modules, shownBy } from '../support/app.js';
import { mount } from '../support/browser.js';
import {
  compileCleanly,
  compileMain,
  component,
  exportsOf,
  install,
  places,
  project,
} from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const SHAPE = `class Shape { get kind() { return 'shape'; } }`;
const square = (parent) =>
  `class Square extends ${parent} { kind = 'square'; } export const kind = new Square().kind;`;

describe.each([true, false])('with fastPath: %s', (fastPath) => {
  const run = (files, more) => exportsOf({ baseDir: project(more), files, lwcOptions: { fastPath } });

  test.each([
    ['in its file', `${SHAPE} ${square('Shape')}`],
    [
      'in a function',
      `function make() { ${SHAPE} return class extends Shape { kind = 'square'; }; } export const { kind } = new (make())();`,
    ],
    [
      'of the platform',
      `class Square extends Map { size = 'square'; } export const kind = new Square().size;`,
    ],
    ['imported', `import { Shape } from './shape.js'; ${square('Shape')}`],
    ['behind a barrel', `import { Renamed } from './barrel.js'; ${square('Renamed')}`],
    ['behind a star', `import * as all from './barrel.js'; ${square('all.Shape')}`],
    ['from a mixin', `import { Shape, mix } from './shape.js'; ${square('mix(Shape)')}`],
    ['in a package', `import Shape from 'shapes'; ${square('Shape')}`],
    ['in CommonJS', `import Shape from 'shapes/old.cjs'; ${square('Shape')}`],
  ])('a class whose parent is a plain one %s defines its fields', async (_, main) => {
    const exports = await run(
      {
        'main.js': main,
        'shape.js': `export ${SHAPE} export const mix = (Base) => class extends Base {};`,
        'barrel.js': `export * from './shape.js'; export { Shape as Renamed } from './shape.js';`,
      },
      {
        'node_modules/shapes/package.json': { type: 'module' },
        'node_modules/shapes/index.js': `export default ${SHAPE}`,
        'node_modules/shapes/old.cjs': `module.exports = ${SHAPE}`,
      },
    );
    expect(exports.kind).toBe('square');
  });

  test('private members, static blocks and accessor fields mean what the language says', async () => {
    const { seen } = await run({
      'main.js': `let keys = 0;
        class A{static#count=0;#a=1;get#b(){return this.#a+1}set#b(b){this.#a=b}static{A.#count=5}static #next(){return++A.#count}
          accessor one = A.#next()
          static accessor two; accessor #three = 3; accessor [(keys++, 'four')] = 4
          get;static;async=this.#b
          all(){this.#b=7;this.one++;return[this.#b,this.one,A.two,this.#three,this.four,#a in this,#a in{}]}}
        export const seen = [new A().all(), Object.keys(new A()), keys];`,
    });
    expect(seen).toEqual([[8, 7, undefined, 3, 4, true, false], ['get', 'static', 'async'], 1]);
  });

  test("a component's fields stay reactive beside private members and plain classes, and under any parent", async () => {
    const page = await mount('x/counter', {
      baseDir: project({
        'node_modules/kit/package.json': { type: 'module' },
        'node_modules/kit/index.js': `export { LightningElement as Root } from 'lwc';`,
      }),
      lwcOptions: { fastPath },
      files: {
        'x/base.js': `import { Root } from 'kit'; export class Base extends Root { clicks = 0; }`,
        'x/counter.js': `import { api } from 'lwc'; import { Base } from 'x/base';
          ${SHAPE} class Square extends Shape { kind = 'square'; }
          export default class Counter extends Base {
            @api label; step = 2; #twice = this.step * 2; total = this.#twice; kind = new Square().kind;
            static #unit = 'cm'; static unit = Counter.#unit; static { this.unit += '!'; }
            get #next() { return this.total + this.#twice; }
            #add() { this.total = this.#next; }
            get unit() { return Counter.unit; }
            handleClick() { this.clicks ? this.#add() : this.clicks++; }
          }`,
        'x/counter.html':
          '<template><button onclick={handleClick}>{clicks} {total}{unit} {kind}</button></template>',
      },
    });
    for (const text of ['0 4cm! square', '1 4cm! square']) await page.getByText(text).click();
    await page.getByText('1 8cm! square').waitFor();
  });
});

test('a fault beside masked members keeps its place, and so does a source map', async () => {
  const source = (member) => component(`\n#a() {} static b = 1; #c = 2; ${member}\n`);
  const failed = await compileMain({ files: { 'main.js': source('@api onward;') } });
  expect(places(failed)).toEqual(['1108 main.js:3:31']);

  const { code, map } = await transform(source('d() { return marked; }'), 'a.js', {
    namespace: 'x',
    name: 'a',
    outputConfig: { sourcemap: true },
  });
  const lines = code.slice(0, code.indexOf('marked')).split('\n');
  const place = originalPositionFor(new TraceMap(map), { line: lines.length, column: lines.at(-1).length });
  expect([place.line, place.column]).toEqual([3, 43]);
});

test('a warm build follows a parent that stops being a component', async () => {
  const projectDir = project({
    ...appShowing('kind', `import { kind } from 'x/square';`),
    ...modules({
      'x/square': `import { Shape } from 'x/shape'; ${square('Shape').replace('new Square().kind', '/constructor/.test(Square)')}`,
      'x/shape': `export { LightningElement as Shape } from 'lwc';`,
    }),
  });
  expect(await shownBy(await build({ projectDir }))).toBe(true);
  writeFiles(projectDir, modules({ 'x/shape': `export ${SHAPE}` }));
  expect(await shownBy(await build({ projectDir }))).toBe(false);
});

test.each([
  ['function a() {} a.b = 1; a(); export default a;', false],
  ['const a = () => {}; use(a); export default a;', false],
  ['export default class extends Error {}', false],
  ['const a = {}; export default a;', false],
  ['function A() {} use(A); export default A;', true],
  ['const A = function () {}; A.prototype = use; export default A;', true],
  ['let A = 1; ({ a: A } = use); export default A;', true],
  ['var A = class {}; var A = use; export default A;', true],
  ['export default class extends globalThis.Base {}', true],
])('%s is registered: %s', async (source, isRegistered) => {
  const files = { 'main.js': `${source.includes('use') ? `import use from 'use';` : ''} ${source}` };
  const { metadata } = await compileCleanly({ files, external: ['lwc', 'use'] });
  expect(metadata.dependencies.includes('lwc')).toBe(isRegistered);
});

describe('standard decorators', () => {
  const decorated = `const loud = (method, { name }) => () => name + method().toUpperCase();
const twice = ({ get }) => ({ get() { return get.call(this) * 2; } });
const tag = (value) => void (value.tag = 'tagged');
@tag export class A { @loud greet() { return 'hi'; } @twice accessor size = 2; }
export const seen = [new A().greet(), new A().size, A.tag];`;

  test.each([
    ['main.js', 'typescript'],
    ['main.ts', 'typescript5'],
  ])('in %s are lowered by %s', async (name, typescript) => {
    const baseDir = install(project(), { typescript });
    const { seen } = await exportsOf({
      baseDir,
      files: { [name]: decorated },
      outputConfig: { target: 'es2020' },
    });
    expect(seen).toEqual(['greetHI', 4, 'tagged']);
  });

  test('are refused at their line where nothing can lower them', async () => {
    const files = { 'main.ts': `type B = 1;\n\n${decorated}` };
    for (const input of [
      { baseDir: project() },
      { baseDir: install(project(), { typescript: 'typescript7' }) },
      { baseDir: install(project(), { typescript: 'typescript' }), confineTo: [] },
    ])
      expect(places(await compileMain({ ...input, files }))).toEqual(['2220 main.ts:6:1']);
  });

  test.each([
    [
      `import { LightningElement } from 'lwc';\n@tag export default class extends LightningElement {}`,
      '2220 main.js:2:1',
    ],
    [`${component('@api a;')}\nclass B { @tag b() {} }`, '2220 main.js:3:11'],
    [component('\n@api accessor a;'), '2220 main.js:3:1'],
    [component('\n@tag a;'), '1102 main.js:3:1'],
  ])("do not mix with LWC's: %s", async (source, place) => {
    const baseDir = install(project(), { typescript: 'typescript' });
    expect(places(await compileMain({ baseDir, files: { 'main.js': source } }))).toEqual([place]);
  });
});
