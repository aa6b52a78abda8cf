import vm from 'node:vm';
import { release } from 'quayside';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, shownBy } from '../support/app.js';
import { eventually, openDev, serveProject } from '../support/dev.js';
import { compileMain, places, project } from '../support/project.js';

const tide = (source, type = 'module') => ({
  'node_modules/tide/package.json': { name: 'tide', type, main: 'index.js' },
  'node_modules/tide/index.js': source,
});
const compileScript = (source, input) =>
  compileMain({ format: 'iife', ...input, files: { 'main.js': source, ...input?.files } });
const compileWithPackage = (main, files, input) => compileScript(main, { baseDir: project(files), ...input });

/** Runs a bundle where there is nothing of Node, calls its `run` if it has one, and gives the result. */
function runAsBrowser(code) {
  const context = vm.createContext({ setTimeout, clearTimeout, queueMicrotask, document: {}, atob });
  return vm.runInContext(
    `globalThis.window = globalThis.self = globalThis;\n${code}\nwindow.main?.run?.()`,
    context,
  );
}

describe('a global of Node', () => {
  // `»` marks the place of the one warning.
  test.each([
    'export const a = »process.platform;',
    'export const a = »process?.platform;',
    'export const a = typeof »process.versions;',
    'export const a = { »process };',
    'export const a = [...»process.argv];',
    'export const a = `${»__dirname}/a`;',
    'export const a = »__filename;',
    'export const a = »process.env.NOT_SET;',
    'export const a = 1 instanceof »Buffer;',
    'export const a = »Buffer instanceof Function;',
    '»global.a = 1;',
    'export const a = »require("a");',
    'export const a = 1; »module.exports = a;',
    'export {}; »exports.a = 1;',
    'export const run = () => »setImmediate(run);',
    'export const run = (a = »process.cwd()) => a;',
    'class A { b = »Buffer.from("a"); } export const run = () => new A();',
    'if (typeof process === "undefined") »process.exit();',
    'if (typeof window !== "undefined") »process.exit();',
    'if (typeof process !== "undefined" || Date.now()) »process.exit();',
    'if (typeof process !== "undefined") process.exit(); »process.exit();',
    'const isBrowser = typeof window === "object"; if (isBrowser) »process.exit();',
    'export function run() { if (typeof process === "object") return; »process.exit(); }',
    'export let run; try { run = () => »process.cwd(); } catch {}',
    'try { »process.exit(); } finally { Date.now(); }',
    'try { JSON.parse(""); } catch { »process.exit(); }',
    'function stop() { »process.exit(); } if (typeof process === "object") stop(); stop();',
    'export function other(process) { return process.a; } export const a = »process.a;',
    'function unused() { return process.cwd(); }\nexport function run() { return »process.cwd(); }\nfunction spare() { return process.cwd(); }',
    'if (process.env.NODE_ENV === "test") process.exit();\nif (Date.now()) »process.exit();',
  ])('is reported in: %s', async (marked) => {
    const before = marked.split('»')[0].split('\n');
    const output = await compileScript(marked.replace('»', ''));
    expect(places(output)).toEqual([`2211 main.js:${before.length}:${before.at(-1).length + 1}`]);
    expect(() => runAsBrowser(output.code)).toThrow('is not defined');
  });

  test.each([
    'export const a = typeof process !== "undefined" && process.platform;',
    'export const a = "undefined" == typeof process ? 0 : process.platform;',
    'export const a = typeof process < "u" && process.platform;',
    'export const a = typeof process > "u" || process.platform;',
    'export const a = typeof Buffer === `function` && Date.now() && Buffer.from("a");',
    'export const a = !(typeof process === "object") || process.platform;',
    'export const a = typeof global == "object" && global && global.Object === Object && global;',
    'export const a = typeof window !== "undefined" ? window : global;',
    'export const a = typeof self === "object" && self || global;',
    'export const a = globalThis.process && process.platform;',
    'export const a = globalThis.process?.versions?.node ? process.platform : 0;',
    'export const a = "Buffer" in globalThis && Buffer.from("a");',
    'export const a = typeof atob === "function" ? atob("YQ==") : Buffer.from("YQ==", "base64");',
    'export const a = typeof process === "object" && __dirname;',
    'export const a = ({}).toString.call(typeof process !== "undefined" ? process : 0) === "[object process]" && process.a;',
    'const isNode = typeof process === "object"; export const a = isNode && process.platform;',
    'var isNode = false; if (typeof process === "object") isNode = true; export const a = isNode && process.a;',
    'const has = { buffer: typeof Buffer === "function" }; export const run = () => has.buffer && Buffer.from("a");',
    'function isNode() { return typeof process === "object"; } export const a = isNode() && process.a;',
    'import { isNode } from "./platform.js"; export const a = isNode && process.platform;',
    'export function run() { if (typeof process === "undefined") return; process.exit(); }',
    'export function run() { if (typeof window === "object") { return 1; } return process.cwd(); }',
    'switch (typeof process) { case "object": process.exit(); }',
    'globalThis.process?.on("exit", () => process.exit());',
    'const inNode = () => process.cwd(); export const run = typeof process === "object" ? inNode : Date.now;',
    'class Sink { a = process.stdout; } export const a = typeof process === "object" && new Sink();',
    'try { process.exit(); } catch {}',
    'try { (() => process.exit())(); } catch {}',
    'function load() { return require("a"); } try { load(); } catch {} export {};',
    '(function (root, make) { typeof exports === "object" && typeof module !== "undefined" ? (module.exports = make(require("a"))) : (root.a = make()); })(globalThis, () => 1); export {};',
    'const process = { a: 1 }; export const a = process.a + { global: 1 }.global; // process.exit()',
    'import { Buffer } from "./platform.js"; export const a = Buffer.a;',
    'export const a = "process.exit()"; process: for (;;) break process;',
    'import { isNode } from "./platform.js"; export const a = isNode;',
    'export const run = () => process.env.NODE_ENV === "test" && process.exit();',
    'export function run() { if (import.meta.env.SSR) process.exit(); }',
    'window.process = { a: 1 }; export const a = process.a;',
    'Object.assign(globalThis, { Buffer: Array }); export const a = Buffer.from("a");',
  ])('is not reported in: %s', async (source) => {
    const platform = `export const isNode = typeof process === 'object', Buffer = { a: Date.now() };
      export function shakenOut() { return process.cwd(); }`;
    const output = await compileScript(source, { files: { 'platform.js': platform } });
    expect(output.diagnostics).toEqual([]);
    expect(() => runAsBrowser(output.code)).not.toThrow();
  });

  test.each([
    ['process.browser', true],
    ['process.platform', 'browser'],
    ['process.cwd()', '/'],
    ['process.argv.length', 0],
    ['process.version.slice(1)', ''],
    ['process.versions.node', undefined],
    ['process.env.NOT_SET', undefined],
    ['process.stdout?.isTTY', undefined],
    ['process.stdout.write("a")', undefined],
    ['process.config[Date.now()]', undefined],
    ['process.exitCode = 1', 1],
    ['(({ env }) => env.NOT_SET)(process)', undefined],
    ['new Promise((resolve) => process.nextTick(resolve, 1))', 1],
    ['new Promise((resolve) => setImmediate(resolve, 1))', 1],
    ['clearImmediate(0)', undefined],
    ['global.Math.abs(-1)', 1],
    ['__dirname', '/'],
    ['__filename', '/index.js'],
    ['module.hot', undefined],
  ])('in %s is mended by what the hint says', async (expression, value) => {
    const source = `export const run = () => ${expression};`;
    const [{ hint }] = (await compileScript(source)).diagnostics;
    const mended = await compileScript(source, { define: JSON.parse(/\{.*" \}/.exec(hint)[0]) });
    expect(mended.diagnostics).toEqual([]);
    expect(await runAsBrowser(mended.code)).toBe(value);
  });

  test('has its place in the source, whatever compiling has moved', async () => {
    const source = `import { LightningElement, api } from 'lwc';
      type Mode = typeof process.env.NODE_ENV;
      export default class extends LightningElement {
        @api mode: Mode = process.env.NODE_ENV;
        @api cwd: string = process.cwd();
      }`;
    const files = { 'main.ts': source, 'main.html': '<template>process.cwd()</template>' };
    for (const outputConfig of [{}, { minify: true, compat: true, sourcemap: true }])
      expect(places(await compileMain({ files, outputConfig }))).toEqual(['2211 main.ts:5:28']);
  });

  test('is not reported in code for Node', async () => {
    for (const input of [{ format: 'cjs' }, { lwcOptions: { targetSSR: true } }])
      expect((await compileScript('export const a = process.cwd();', input)).diagnostics).toEqual([]);
  });
});

describe('in a package', () => {
  const main = `import tide from 'tide'; export const run = () => tide();`;
  const lines = ({ diagnostics }) => diagnostics.map(({ level, location }) => [level, location.line]);

  test('CommonJS has `module`, `exports`, `require` and `global`, but no `require.main`', async () => {
    const fine = 'exports.a = global.Math; module.exports = () => typeof require;';
    expect((await compileWithPackage(main, tide(fine, 'commonjs'))).diagnostics).toEqual([]);

    const files = tide('module.exports = () => require.main === module;', 'commonjs');
    const broken = await compileWithPackage(main, files);
    expect(broken.diagnostics).toMatchObject([
      { hint: expect.stringContaining('"require.main": "undefined"') },
    ]);
    expect(() => runAsBrowser(broken.code)).toThrow('require is not defined');
    const mended = await compileWithPackage(main, files, { define: { 'require.main': 'undefined' } });
    expect(runAsBrowser(mended.code)).toBe(false);
  });

  test('CommonJS that tests for a global is trusted with its functions, but not with what runs on load', async () => {
    const source = `exports.hasBuffer = typeof Buffer === 'function';
      exports.toBuffer = (a) => Buffer.from(a);
      exports.later = (a) => process.nextTick(a);
      function start() { exports.empty = Buffer.alloc(0); }
      start();`;
    const warnings = [
      [2, 3],
      [2, 4],
    ];
    expect(lines(await compileWithPackage(main, tide(source, 'commonjs')))).toEqual(warnings);
    expect(lines(await compileWithPackage(main, tide(source, 'commonjs'), { verbose: true }))).toEqual([
      ...warnings,
      [3, 2],
    ]);
  });
});

describe('an application', () => {
  const files = {
    ...appShowing('where', `import where from 'tide';`),
    ...tide(`module.exports = process.browser ? 'web' : process.cwd();`, 'commonjs'),
  };
  const place = '2211 node_modules/tide/index.js:1:18';

  test('is told of a package that reads `process`, and runs with the remedy', async () => {
    const result = await buildProject(files);
    expect(places(result, result.projectDir)).toEqual([place]);
    expect(result.diagnostics[0].hint).toContain('{ "process.browser": "true" }');
    const mended = await buildCleanly(files, { compilerConfig: { define: { 'process.browser': 'true' } } });
    expect(await shownBy(mended)).toBe('web');
  });

  test('may read `process.env`, which guards nothing', async () => {
    const result = await buildProject(appShowing('process.env.HOME || process.cwd()'));
    expect(result.diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining('"process.cwd"'),
    ]);
  });

  test('hears the same from the dev server', async () => {
    const server = await serveProject(files);
    await openDev(server.url);
    await eventually(() => places(server, server.projectDir)).toEqual([place]);
  });

  test("hears nothing of a polyfilled global or of a package's unused function, in a build or in dev", async () => {
    const polyfilled = {
      ...appShowing('size', `import './polyfill.js'; import { size } from 'tide';`),
      'src/modules/x/app/polyfill.js': 'globalThis.Buffer ??= Uint8Array;',
      ...tide('export const size = Buffer.from([1, 2]).length; export const unused = () => process.cwd();'),
    };
    expect(await shownBy(await buildCleanly(polyfilled))).toBe(2);
    const server = await serveProject(polyfilled);
    expect(await (await openDev(server.url)).locator('output').textContent()).toBe('2');
    expect(server.diagnostics).toEqual([]);
  });
});

describe('a library', () => {
  const own = '2211 src/index.js:2:26';
  test.each([
    [['esm', 'cjs'], {}, []],
    [['amd'], {}, [own]],
    [['esm', 'iife'], {}, ['2211 node_modules/tide/index.js:1:16', own]],
    [['umd'], { globals: { tide: 'Tide' } }, [own]],
  ])('in the formats %j, with %j, gets %j', async (formats, more, expected) => {
    const projectDir = project({
      'package.json': { name: 'shore', type: 'module', dependencies: { tide: '*' } },
      'src/index.js': `export { default as where } from 'tide';\nexport const cwd = () => process.cwd();`,
      ...tide('export default process.platform;'),
    });
    const result = await release({ projectDir, library: { formats, ...more } }, { writeExports: true });
    expect(places(result, projectDir)).toEqual(expected);
  });
});
