// Builds the same components with their closed parts hidden from Rollup and with them shown, and compares.
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse } from 'acorn';
import fc from 'fast-check';
import MagicString from 'magic-string';
import { build } from 'quayside';
import { expect, test } from 'vitest';
import { compileFast } from '../../src/lwc/shortcuts/fast-path/fast-path.ts';
import { parseScript } from '../../src/syntax/parse.ts';
import { appShowing, contentsOf, modules, shownBy } from '../support/app.js';
import { component, installed, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';
import { generatedScript } from './generated-scripts.js';
import { settingsFor, sourcesUnder } from './under-test.js';

const OBSERVER = { name: 'observer', renderStart() {} };

/** Gives a function that takes a script through the fast path. */
async function compiler() {
  const settings = { ...settingsFor('lwc'), findsClosedParts: true };
  const shared = await import(settings.compilers.shared);
  return (source) => {
    const job = { kind: 'script', file: '/x/a/a.js', filename: 'a.js', source, namespace: 'x', name: 'a' };
    const { code, closedParts = [] } = compileFast(parseScript(source), job, settings, shared);
    return { code, closedParts };
  };
}

async function built(projectDir, { mode = 'prod', target, sourcemap, ...more } = {}) {
  const compilerConfig = { outputConfigs: { [mode]: { target, sourcemap } }, ...more };
  const result = await build({ projectDir, mode, compilerConfig }, { profile: true });
  const off = result.profile.shortcutsOff.filter(({ name }) => name === 'hidden methods');
  return { ...result, off, files: result.success ? contentsOf(result.buildDir) : {} };
}

test.each([
  ['a() { return this.b + 1; }', []],
  [
    '@api a(row) { const b = new Map(); return { row, [b]: location.hash, outer: b.outer }; }',
    ['Map', 'location'],
  ],
  ['a(outer) { return outer; }', []],
  ['a() { { let name; } return [name, arguments, undefined]; }', ['name']],
  ['a(b = self) { var self; }', ['self']],
  ['a() { return outer; }'],
  ['a() { return { outer }; }'],
  ['a(b = outer) { var outer; }'],
  ['a() { { let outer; } outer = 1; }'],
  ['a() { return LightningElement; }'],
  [`a() { return import('x/b'); }`],
  ['a() { return import.meta.url; }'],
  ['a() { return class extends Array { b = 1; }; }'],
  [`a() { return eval('outer'); }`],
  ['a() { return process.argv; }'],
  ['a() { const b = 1; b = 2; }'],
  ['static a() {}'],
  ['[name]() {}'],
  ['constructor() { super(); }'],
])('the globals of %s are %j, if it is closed', async (member, globals) => {
  const compiled = await compiler();
  const source = component(member, 'let outer;');
  const { code, closedParts } = compiled(source);
  expect(code).toContain('_registerComponent');
  expect(closedParts.find((part) => part.globals)?.globals).toEqual(globals);
});

test('a class that the engine is not given stays whole', async () => {
  const compiled = await compiler();
  const source = `import Base from 'x/base'; export class A extends Base { a() {} }
    export const mix = (B) => class extends B { field = 1; b() {} };`;
  expect(compiled(source).closedParts).toEqual([]);
});

test('in real and in seeded scripts, each part is whole methods of a class at the top, or a literal', async () => {
  const compiled = await compiler();
  const real = sourcesUnder(installed('lightning-base-components/src'), '.js').map(({ source }) => source);
  let count = 0;
  for (const source of [...real, ...fc.sample(generatedScript, { seed: 2026, numRuns: 1_000 })]) {
    const { code, closedParts } = compiled(source);
    for (const { text, globals } of closedParts) {
      const start = code.indexOf(text);
      const stub = globals ? 'stub_() {}' : '"stub_"';
      const { errors } = parseScript(code.slice(0, start) + stub + code.slice(start + text.length));
      expect(errors, source).toEqual([]);
      const { body } = parse(globals ? `(class extends A {${text}})` : `(${text})`, {
        ecmaVersion: 'latest',
      });
      const types = globals ? body[0].expression.body.body : [body[0].expression];
      expect([...new Set(types.map(({ type }) => type))], source).toEqual([
        globals ? 'MethodDefinition' : 'ObjectExpression',
      ]);
      count++;
    }
  }
  expect(count).toBeGreaterThan(1_200);
});

// Each module has some of these names at its top, and takes the others for globals. So Rollup has names to keep apart.
const NAMES = ['Map', 'Set', 'name', 'escape', 'row', '_'];
const name = fc.constantFrom(...NAMES);
const expression = fc.oneof(
  name.map((each) => `typeof ${each}`),
  name.map((each) => `[7].map((${each}) => ${each} + this.field)`),
  name.map((each) => `\`one\n  \${typeof ${each}} "$&" é\``),
  name.map((each) => `({ ${each}: this.absent?.${each} ?? typeof ${each} }).${each}`),
  fc.constantFrom('DEFINED', 'this.field ** 2', '({ ...this.table }).key', '/* } */ arguments.length'),
);
const member = fc.tuple(
  fc.constantFrom('', '@api ', 'get ', '/** Words. */ ', 'static '),
  expression,
  fc.constantFrom('\n  ', ' ', '\n\n  // between\n  '),
);
const script = fc.tuple(fc.subarray(NAMES), fc.array(member, { minLength: 1, maxLength: 6 }));

function seededApp() {
  const scripts = fc.sample(script, { seed: 2026, numRuns: 60 }).map(([own, members], index) => {
    const texts = members.map(([before, value, gap], at) => `${before}m${at}() { return ${value}; }${gap}`);
    texts.splice(index % texts.length, 0, '@api field = 1; ');
    const calls = members.map(([before], at) =>
      before === 'get '
        ? `Reflect.get(Thing.prototype, 'm${at}', self)`
        : `Thing${before === 'static ' ? '' : '.prototype'}.m${at}.call(self)`,
    );
    return `import { LightningElement, api } from 'lwc';
${own.map((each) => `const ${each} = Math.sign(${index});`).join(' ')}
export default class Thing extends LightningElement {${texts.join('')}}
export const run = (self) => [${[...own, ...calls]}];`;
  });
  const runs = scripts.map((_, index) => `run${index}`);
  return {
    ...modules(Object.fromEntries(scripts.map((text, index) => [`x/thing${index}`, text]))),
    ...appShowing(
      `[${runs}].map((run) => run({ field: 3, table: { key: 'k' } }))`,
      runs.map((run, index) => `import { run as ${run} } from 'x/thing${index}';`).join('\n'),
    ),
  };
}

test.each([[{}], [{ mode: 'dev' }], [{ format: 'amd' }], [{ target: 'es2017' }]])(
  'seeded components give the same values either way, given %j',
  async (given) => {
    const config = { define: { DEFINED: '"defined"' }, ...given };
    const folder = project(seededApp());
    const fast = await built(folder, config);
    expect([fast.diagnostics, fast.off]).toEqual([[], []]);
    expect(Object.values(fast.files).join()).not.toContain('__body_');
    const shown = await shownBy(fast);
    const slow = await built(folder, { ...config, plugins: [OBSERVER] });
    expect(slow.off).toEqual([{ name: 'hidden methods', reason: expect.stringContaining('"observer"') }]);
    expect(shown).toEqual(await shownBy(slow));
    expect(shown).toHaveLength(60);
    const own = Object.values(fast.files).find((code) => code.includes('m0('));
    expect(() =>
      parse(own, { ecmaVersion: given.target ? 2017 : 'latest', sourceType: 'module' }),
    ).not.toThrow();
  },
);

test.each([[{}], [{ target: 'es2017' }]])(
  "a global that only a hidden method uses is not another module's variable, given %j",
  async (config) => {
    const folder = project({
      ...modules({
        'x/own': 'export const escape = Math.sign(1), Option = Math.sign(2), Text = Math.sign(3);',
        'x/user': component('kinds() { return [typeof escape, typeof Option, typeof Text]; }'),
      }),
      ...appShowing(
        '[...User.prototype.kinds(), a + b + c]',
        "import User from 'x/user'; import { escape as a, Option as b, Text as c } from 'x/own';",
      ),
    });
    expect(await shownBy(await built(folder, config))).toEqual(['function', 'function', 'function', 3]);
  },
);

const MAPPED = `import { LightningElement, api } from 'lwc';
import label from '@salesforce/label/a.b';
export default class App extends LightningElement {
  first() { return this.call('mark 1'); } @api field = this.call('mark 2'); second() { return 'mark 3'; }
  open() { return label + 'mark 4'; } third(é = 'mark 5') {
    return this.absent?.call(é, 'mark 6');
  } last() { return label + 'mark 7'; }
  @api
  get fourth() {
    return 'mark 8';
  }
}
console.log('mark 9');
`;

function expectMarksInPlace(files, source, sourceName) {
  const path = Object.keys(files).find((each) => each.endsWith('.js') && files[each].includes('mark 1'));
  const map = new TraceMap(files[`${path}.map`]);
  const found = Array.from(files[path].matchAll(/.mark \d/g), ({ 0: mark, index }) => {
    const before = files[path].slice(0, index).split('\n');
    const place = originalPositionFor(map, { line: before.length, column: before.at(-1).length });
    expect(place.source).toMatch(sourceName);
    return [mark.slice(1), source.split('\n')[place.line - 1].slice(place.column + 1, place.column + 7)];
  });
  expect(found.toSorted()).toEqual(
    Array.from({ length: 9 }, (_, at) => [`mark ${at + 1}`, `mark ${at + 1}`]),
  );
}

test.each([
  ['prod', undefined, 'js'],
  ['dev', undefined, 'js'],
  ['prod', 'es2017', 'js'],
  ['prod', undefined, 'ts'],
])('in %s, for the target %s, each word of a .%s file maps to its place', async (mode, target, type) => {
  const source = type === 'ts' ? MAPPED.replace('second()', 'second<T>(): string') : MAPPED;
  const folder = project({
    [`src/modules/x/app/app.${type}`]: source,
    'src/modules/x/app/app.html': '<template>before</template>',
    'labels/en.json': { a: { b: 'a label that is long enough to move what follows' } },
  });
  const config = { mode, target, sourcemap: true };
  await built(folder, config);
  // A warm build puts the parts into the chunk again.
  writeFiles(folder, { 'src/modules/x/app/app.html': '<template>after</template>' });
  const { files, profile } = await built(folder, config);
  expect(profile.shortcutsOff).toEqual([]);

  expectMarksInPlace(files, source, `app.${type}`);
});

test("with source maps, a script that a plugin transforms is still led through that plugin's map", async () => {
  const shift = (code) => {
    const edited = new MagicString(code).prepend('// a line\n');
    return { code: edited.toString(), map: edited.generateMap({ hires: true }) };
  };
  const plugins = [{ name: 'shift', transform: { filter: { id: /app\.js$/ }, handler: shift } }];
  const folder = project({ 'src/modules/x/app/app.js': MAPPED, 'labels/en.json': { a: { b: 'text' } } });
  const { files, off } = await built(folder, { plugins, sourcemap: true });
  expect(off).toEqual([{ name: 'hidden methods', reason: expect.stringContaining('source maps'), files: 1 }]);
  expectMarksInPlace(files, MAPPED, 'app.js');
});

test('a plugin that asks for a module finds its methods', async () => {
  let code;
  const moduleParsed = (info) => void (info.id.endsWith('app.js') && (code = info.code));
  const folder = project({ ...appShowing('1'), ...modules({ 'x/app': component('a() { return 4242; }') }) });
  const { off } = await built(folder, { plugins: [{ name: 'reader', moduleParsed }] });
  expect(off).toEqual([]);
  expect(code).toContain('a() { return 4242; }');
});
