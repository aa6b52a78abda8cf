import path from 'node:path';
import { originalPositionFor, sourceContentFor, TraceMap } from '@jridgewell/trace-mapping';
import replace from '@rollup/plugin-replace';
import { parse, tokenizer } from 'acorn';
import { build } from 'quayside';
import { expect, test } from 'vitest';
import { buildCleanly, contentsOf, openBuild } from '../support/app.js';
import { compileCleanly, component, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const at = (name) => `src/modules/${name}`;
const SOURCES = {
  'x/app/app.js': `import { LightningElement } from 'lwc';
import greeting from '@salesforce/label/a.b';
import { failInHelper } from 'x/helper';

export default class App extends LightningElement {
  settings = { ...globalThis.inApp, greeting };
  connectedCallback() {
    globalThis.stacks = [];
    try { globalThis.said = greeting; failInHelper(globalThis.inCall); } catch (error) { stacks.push(error.stack); }
    try { this.dispatchEvent(); } catch (error) { stacks.push(error.stack); }
  }
  get shown() { globalThis.stacks.push(new Error('getter').stack); return VERSION; }
}`,
  'x/app/app.html':
    '<template>\n<p>{shown}</p>\n<x-card lwc:spread={settings}></x-card>\n<b>in the app</b></template>',
  'x/app/app.css': `@import '../card/shared.css';\np { --in-app: 1; }`,
  'x/card/card.js': component('@api greeting; size = globalThis.inCard;'),
  'x/card/card.html': '<template><i>in the card</i>{greeting}</template>',
  'x/card/card.css': 'i { --in-card: 1; }',
  'x/card/card.scoped.css': 'i { --in-scope: 1; }',
  'x/card/shared.css': 'i { --in-shared: 1; }',
  'x/helper/helper.ts': `interface Shape { side: number }

export function failInHelper(shape?: Shape): never {
  const described: string = \`é😀\${shape?.side ?? globalThis.inHelper}\`;
  globalThis.said = described + described;
  throw new TypeError(described);
}
globalThis.kept = failInHelper;`,
};
const FILES = {
  ...Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [at(name), text])),
  'labels/en.json': { a: { b: 'a long greeting '.repeat(20) } },
};
const TEXTS = {
  'in the app': 'x/app/app.html',
  '--in-app': 'x/app/app.css',
  'in the card': 'x/card/card.html',
  '--in-card': 'x/card/card.css',
  '--in-scope': 'x/card/card.scoped.css',
  '--in-shared': 'x/card/shared.css',
};

// With these hooks Rollup sees all the code, and joins all the maps itself.
const slowWay = { name: 'slow', transform: { order: 'post', handler() {} }, outputOptions() {} };
const banner = () => replace({ preventAssignment: true, 'in the card': 'in the card, and longer' });

const configOf = ({ format = 'esm', plugins = [], ...prod }) => ({
  compilerConfig: {
    format,
    plugins,
    define: { VERSION: '1' },
    outputConfigs: { prod: { sourcemap: true, ...prod } },
  },
});

function scriptOf({ buildDir }, stem) {
  const contents = contentsOf(buildDir);
  const name = Object.keys(contents).find((each) => each.startsWith(`js/${stem}.`) && each.endsWith('.js'));
  return { code: contents[name], map: new TraceMap(contents[`${name}.map`]) };
}

function placeOf(text, part) {
  expect(text).toContain(part);
  const lines = text.slice(0, text.indexOf(part)).split('\n');
  return { line: lines.length, column: lines.at(-1).length };
}

/** Where the identifiers that the author has written lead, and under which names. */
function tracedWords({ code, map }) {
  const traced = [...tokenizer(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true })]
    .filter(({ type }) => type.label === 'name')
    .map(({ value, loc }) => ({ value, ...originalPositionFor(map, loc.start) }))
    .filter(
      ({ source, line, column, name, value }) =>
        /\.[jt]s$/.test(source) && SOURCES[source]?.split('\n')[line - 1].startsWith(name ?? value, column),
    )
    .map(({ source, line, column, name, value }) => `${source}:${line}:${column} ${name ?? value}`);
  return [...new Set(traced)].toSorted();
}

function expectBodiesMapped({ code, map }) {
  for (const [text, source] of Object.entries(TEXTS)) {
    expect(originalPositionFor(map, placeOf(code, text))).toMatchObject({ source, line: 1, column: 0 });
    expect(sourceContentFor(map, source)).toBe(SOURCES[source]);
  }
}

test.each([
  ['minified', {}],
  ['not minified', { minify: false }],
  ['as AMD, lowered', { format: 'amd', target: 'es2017' }],
  ['as AMD, not minified', { format: 'amd', minify: false }],
  ['with a plugin that edits chunks', { plugins: [banner()], target: 'es2019' }],
])('maps lead where those of the slow way do, and so do real stack traces: %s', async (_, settings) => {
  const result = await buildCleanly(FILES, configOf(settings));
  const slow = await buildCleanly(
    FILES,
    configOf({ ...settings, plugins: [...(settings.plugins ?? []), slowWay] }),
  );
  const [app, engine] = [scriptOf(result, 'x-app'), scriptOf(result, 'lwc')];
  expectBodiesMapped(app);
  const expected = tracedWords(scriptOf(slow, 'x-app'));
  expect(expected).toContain('x/helper/helper.ts:6:22 described');
  expect(expected.length).toBeGreaterThan(30);
  expect(tracedWords(app)).toEqual(expect.arrayContaining(expected));

  const page = await openBuild(result);
  await page.locator('x-card i').waitFor();
  expect(page.errors).toEqual([]);
  const [thrown, inEngine, inTemplate] = (await page.evaluate(() => globalThis.stacks)).map((stack) =>
    Array.from(stack.matchAll(/\/js\/([\w-]+)\.\w+\.js:(\d+):(\d+)/g), ([, stem, line, column]) =>
      originalPositionFor((stem === 'lwc' ? engine : app).map, { line: Number(line), column: column - 1 }),
    ),
  );
  const written = (source, part) => ({ source, ...placeOf(SOURCES[source], part) });
  // A minifier drops the `new` of an error.
  expect([
    written('x/helper/helper.ts', 'new TypeError'),
    written('x/helper/helper.ts', 'TypeError'),
  ]).toContainEqual({ ...thrown[0], name: undefined });
  expect(thrown[1]).toMatchObject(written('x/app/app.js', 'failInHelper(globalThis'));
  expect(inTemplate[1].source).toBe('x/app/app.html');
  const { source, line, column } = inEngine[0];
  expect(source).toBe('node_modules/@lwc/engine-dom/dist/index.js');
  expect(sourceContentFor(engine.map, source).split('\n')[line - 1].slice(column)).toMatch(
    /^dispatchEvent\(/,
  );
});

test.each([false, true])(
  'compile() maps templates and stylesheets to their files (minify: %s)',
  async (minify) => {
    const files = { ...SOURCES, 'x/app/app.js': component('size = globalThis.inApp;') };
    const { result } = await compileCleanly({
      name: 'app',
      baseDir: project(files),
      inlineConfig: [],
      outputConfig: { sourcemap: true, minify },
    });
    const map = new TraceMap(result.map);
    expectBodiesMapped({ code: result.code, map });
    expect(originalPositionFor(map, placeOf(result.code, 'inCard'))).toMatchObject({
      source: 'x/card/card.js',
      ...placeOf(SOURCES['x/card/card.js'], 'inCard'),
    });
  },
);

test.each([{}, { format: 'amd', minify: false, target: 'es2015' }])(
  'an edited template or stylesheet is swapped in, with the map of a cold build: %j',
  async (settings) => {
    const config = { projectDir: project(FILES), ...configOf(settings) };
    await build(config);
    for (const name of ['card.html', 'card.css', 'card.scoped.css', 'shared.css']) {
      const source = SOURCES[path.posix.join('x/card', name)];
      const edited = name.endsWith('.css')
        ? `\n\n${source} b { top: 0; }`
        : source.replace('<i>', '\n<b>{size}</b>\n<i>');
      writeFiles(config.projectDir, { [at(`x/card/${name}`)]: edited });
      const warm = await build(config, { profile: true });
      expect(warm.profile.phases.map((phase) => phase.name).join()).not.toContain('tree-shake');
      const cold = await build({ ...config, cache: false, buildDir: project() });
      expect(contentsOf(warm.buildDir)).toEqual(contentsOf(cold.buildDir));
      expect(sourceContentFor(scriptOf(warm, 'x-app').map, `x/card/${name}`)).toBe(edited);
    }
  },
);

test.each(['esm', 'amd'])('no script of an application holds syntax past its target: %s', async (format) => {
  const result = await buildCleanly(
    { ...FILES, [at('x/card/card.css')]: 'i::after { content: "a\u2028b"; }' },
    configOf({ format, minify: false, target: 'es2015' }),
  );
  for (const stem of ['x-app', 'lwc'])
    expect(parse(scriptOf(result, stem).code, { ecmaVersion: 2015, sourceType: 'module' }).body).not.toEqual(
      [],
    );
  const page = await openBuild(result);
  expect(await page.locator('x-card').evaluate((card) => card.greeting)).toContain('a long greeting');
  expect(page.errors).toEqual([]);
});
