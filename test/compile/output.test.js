import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse } from 'acorn';
import { describe, expect, test } from 'vitest';
import { mount, openScripts } from '../support/browser.js';
import { engineScript, REQUIRE_JS, runBundle } from '../support/formats.js';
import { compileCleanly, compileMain, component, exportsOf, places, project } from '../support/project.js';

function positionOf(text, needle) {
  const lines = text.slice(0, text.indexOf(needle)).split('\n');
  expect(text).toContain(needle);
  return { line: lines.length, column: lines.at(-1).length };
}

describe('source maps', () => {
  const sources = {
    'x/main/main.js': `import { LightningElement, api } from 'lwc';
import { check } from 'checker';

export default class Main extends LightningElement {
  @api size = 1;

  @api async explode(options) {
    const text = '😀' + process.env.NODE_ENV + options?.why; throw new RangeError(text);
  }
  @api delegate() {
    check();
  }
}`,
    'x/main/main.html': '<template><p title={size}>from the template</p></template>',
    'node_modules/checker/package.json': { name: 'checker' },
    'node_modules/checker/index.js': `exports.check = function () {\n  if (process.env.NODE_ENV) throw new TypeError('checked');\n};`,
  };

  test.each([
    {},
    { minify: true },
    { minify: true, minifier: 'terser' },
    { compat: true },
    { compat: true, minify: true },
  ])('lead from a stack trace to the original line and column with %j', async (config) => {
    const outputConfig = { ...config, sourcemap: true };
    const { code, result } = await compileCleanly({
      baseDir: project(sources),
      format: 'iife',
      outputConfig,
    });
    const page = await openScripts(await engineScript(), code);
    const stacks = await page.evaluate(`(async () => {
      const element = lwc.createElement('x-main', { is: main.default });
      const stackOf = async (method) => { try { await element[method](); } catch (error) { return error.stack; } };
      return [await stackOf('explode'), await stackOf('delegate')];
    })()`);

    const map = new TraceMap(result.map);
    const traced = stacks.map((stack) => {
      const [, line, column] = /1\.js:(\d+):(\d+)/.exec(stack).map(Number);
      return originalPositionFor(map, { line, column: column - 1 });
    });
    // A minifier may drop the `new` of a built-in error, and then the call starts at the name.
    const origin = (source, name) => ({
      source,
      ...positionOf(sources[source], code.includes(`new ${name}`) ? `new ${name}` : name),
    });
    for (const [index, { source, line, column }] of [
      origin('x/main/main.js', 'RangeError'),
      origin('node_modules/checker/index.js', 'TypeError'),
    ].entries()) {
      expect(traced[index]).toMatchObject({ source, line });
      expect([column, column - 'new '.length]).toContain(traced[index].column);
    }
    expect(originalPositionFor(map, positionOf(code, 'from the template')).source).toBe('x/main/main.html');
    expect(result.map.sourcesContent[result.map.sources.indexOf('x/main/main.js')]).toBe(
      sources['x/main/main.js'],
    );
  });

  test('are inlined only on request', async () => {
    const codeWith = async (sourcemap) =>
      (await compileCleanly({ files: { main: 'export default 1;' }, outputConfig: { sourcemap } })).code;
    expect(await codeWith(true)).not.toContain('sourceMappingURL');
    expect(await codeWith('inline')).toContain('sourceMappingURL=data:application/json');
  });
});

test('components that render each other work, with their bodies hidden from Rollup or not', async () => {
  const files = {
    'x/ping.js': component(
      '@api depth = 0; get next() { return this.depth + 1; } get goesOn() { return this.depth < 3; }',
    ),
    'x/ping.html': '<template><b>ping</b><x-pong lwc:if={goesOn} depth={next}></x-pong></template>',
    'x/pong.js': component('@api depth; list = [1];'),
    'x/pong.html': `<template><x-ping for:each={list} for:item="ping" key={ping} depth={depth} title="_xPing"></x-ping></template>`,
  };
  for (const sourcemap of [false, true]) {
    const page = await mount('x/ping', { files, outputConfig: { sourcemap } });
    expect([await page.locator('b').count(), await page.locator('[title=_xPing]').count()]).toEqual([4, 3]);
  }
});

describe('lowering', () => {
  const modern = `
    class Counter { #count = 0; static step = 2; #next() { return (this.#count += Counter.step); } next() { return this.#next(); } }
    async function* numbers() { const counter = new Counter(); yield counter.next(); yield counter.next() ** 2; }
    export async function run({ first, ...rest }) {
      const seen = [];
      for await (const number of numbers()) seen.push(number);
      try { first.missing.deeper(); } catch { rest.caught ||= true; }
      return { ...rest, seen, safe: first?.missing?.deeper ?? 1_000 };
    }`;
  const input = (outputConfig) => ({
    baseDir: project({
      'node_modules/modern/package.json': { name: 'modern' },
      'node_modules/modern/index.js': modern,
    }),
    files: { main: `export * from 'modern';` },
    outputConfig,
  });

  test.each([{}, { minify: true }, { minify: true, minifier: 'terser' }])(
    'compat gives ES2015 that works, with %j',
    async (config) => {
      const lowered = input({ compat: true, ...config });
      const { code } = await compileCleanly(lowered);
      expect(() => parse(code, { ecmaVersion: 2015 })).not.toThrow();
      const { run } = await exportsOf(lowered);
      expect(await run({ first: {}, other: 1 })).toEqual({
        other: 1,
        caught: true,
        seen: [2, 16],
        safe: 1000,
      });
    },
  );

  test('target sets another level, and nothing is lowered by default', async () => {
    const { code } = await compileCleanly(input({ compat: true, target: 'es2019' }));
    expect(() => parse(code, { ecmaVersion: 2019 })).not.toThrow();
    expect(code).toContain('for await');
    expect((await compileCleanly(input({}))).code).toContain('#count');
  });

  test('its helpers are never excluded', async () => {
    const everything = {
      inlineConfig: [{ descriptor: '**', exclude: ['**'] }],
      outputConfig: { compat: true },
    };
    const { merge } = await exportsOf({
      files: { main: 'export const merge = async (a) => ({ ...a });' },
      ...everything,
    });
    expect(await merge({ a: 1 })).toEqual({ a: 1 });
  });

  test('the lowered engine still renders', async () => {
    const files = {
      'x/app.js': component(`who = globalThis.nobody?.name ?? 'world';`),
      'x/app.html': '<template><p>Hello {who}</p></template>',
    };
    const page = await mount('x/app', { files, outputConfig: { compat: true, minify: true } });
    await page.getByText('Hello world').waitFor();
  });

  test('what cannot be lowered is an error', async () => {
    const output = await compileMain({
      files: { main: 'export default 1;\nawait 0;' },
      format: 'esm',
      outputConfig: { compat: true },
    });
    expect(places(output)).toEqual(['2205 main:2:1']);
  });
});

describe('formats', () => {
  const files = { main: `import dep from 'y/dep'; export default dep + 1;` };

  test('AMD takes another id and another define', async () => {
    const formatConfig = { amd: { id: 'other/id', define: 'runtime.register' } };
    const { code } = await compileCleanly({ files, external: ['y/dep'], formatConfig });
    const setting = {
      format: 'amd',
      code,
      id: 'other/id',
      prelude: 'runtime = { register: define };',
      modules: { 'y/dep': '1' },
    };
    expect(await runBundle(setting, '(main) => main.default')).toBe(2);
  });

  test('UMD also loads under RequireJS and as CommonJS', async () => {
    const { code } = await compileCleanly({
      files,
      external: ['y/dep'],
      format: 'umd',
      globals: { 'y/dep': 'dep' },
    });
    const page = await openScripts(REQUIRE_JS, `define('y/dep', [], () => 4);`, code);
    expect(
      await page.evaluate(`new Promise((resolve) => require(['x/main'], (main) => resolve(main.default)))`),
    ).toBe(5);
    expect(
      await runBundle({ format: 'cjs', code, modules: { 'y/dep': '6' } }, '(main) => main.default'),
    ).toBe(7);
  });

  test.each(['iife', 'umd'])('%s takes a name with a dash, and dotted globals', async (format) => {
    const input = {
      files,
      input: 'main',
      name: 'my-lib',
      external: ['y/dep'],
      globals: { 'y/dep': 'vendor.dep' },
    };
    const { code } = await compileCleanly({ ...input, format, outputConfig: { minify: true } });
    expect(await (await openScripts('vendor = { dep: 2 };', code)).evaluate(`window['my-lib'].default`)).toBe(
      3,
    );
  });

  test('a global that has to be guessed gets a warning', async () => {
    const { diagnostics } = await compileMain({ files, external: ['y/dep'], format: 'iife' });
    expect(diagnostics).toMatchObject([{ level: 2, message: expect.stringContaining('y/dep') }]);
  });

  test.each(['oxc', 'terser'])('%s keeps licence comments', async (minifier) => {
    const main = '/*! Licence text */\nexport const longName = (argument) => argument + 1;';
    const { code } = await compileCleanly({ files: { main }, outputConfig: { minify: true, minifier } });
    expect(code).toContain('Licence text');
    expect(code).not.toContain('argument');
  });
});
