import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { openScripts } from './browser.js';
import { compileCleanly, installed, node, project } from './project.js';

export const FORMATS = ['amd', 'cjs', 'esm', 'iife', 'umd'];
export const REQUIRE_JS = fs.readFileSync(installed('requirejs/require.js'), 'utf8');

let engineBundle;

/** The real engine, as the AMD module and the global `lwc`. */
export async function engineScript() {
  engineBundle ??= compileCleanly({ namespace: '', name: 'lwc', format: 'umd', external: [] });
  return (await engineBundle).code;
}

export const globalNameOf = (specifier) => specifier.replace(/\W/g, '_');

/**
 * Runs a bundle where its format is meant to run, and returns what `probe(exports, lwc)` returns there.
 * `modules` holds the source of an expression for each dependency; `lwc` is the real engine by default.
 */
export async function runBundle({ format, code, id, name, modules = {}, prelude = '' }, probe) {
  if (format === 'cjs' || format === 'esm') return runInNode(format, code, modules, probe);

  const supplied = Object.entries(modules).map(([specifier, value]) =>
    format === 'amd'
      ? `define('${specifier}', [], () => (${value}));`
      : `window.${globalNameOf(specifier)} = ${value};`,
  );
  const engine = modules.lwc ? '' : await engineScript();
  const page = await openScripts(
    format === 'amd' ? REQUIRE_JS : '',
    prelude,
    engine,
    supplied.join('\n'),
    code,
  );
  const result = await page.evaluate(
    format === 'amd'
      ? `new Promise((resolve, reject) => require(['${id}', 'lwc'], (...both) => resolve(both), reject))
          .then((both) => (${probe})(...both))`
      : `(${probe})(window['${name}'], window.lwc)`,
  );
  expect(page.errors).toEqual([]);
  return result;
}

async function runInNode(format, code, modules, probe) {
  const urlOf = (file) => JSON.stringify(pathToFileURL(installed(file)));
  const files = {
    'bundle.js': code,
    'package.json': { type: format === 'esm' ? 'module' : 'commonjs' },
    'node_modules/lwc/package.json': { type: 'module', main: 'index.js' },
    'node_modules/lwc/index.js': `export * from ${urlOf('@lwc/engine-dom/dist/index.js')};`,
    'run.mjs': `
      import { createRequire } from 'node:module';
      import { JSDOM } from ${urlOf('jsdom/lib/api.js')};
      const { window } = new JSDOM('<body>', { url: 'http://localhost' });
      for (const key of Object.getOwnPropertyNames(window)) if (!(key in globalThis)) globalThis[key] = window[key];
      const load = ${format === 'esm' ? '(id) => import(id)' : 'createRequire(import.meta.url)'};
      console.log(JSON.stringify(await (${probe})(await load('./bundle.js'), await load('lwc'))));`,
  };
  for (const [specifier, value] of Object.entries(modules)) {
    const [, name, subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier);
    const file = `${globalNameOf(specifier)}.${format === 'esm' ? 'mjs' : 'cjs'}`;
    files[`node_modules/${name}/package.json`] = { exports: { [`.${subpath}`]: `./${file}` } };
    files[`node_modules/${name}/${file}`] =
      format === 'esm'
        ? `const value = ${value}; export default value; export const { createElement } = value;`
        : `module.exports = ${value};`;
  }
  const { stdout, stderr } = await node([path.join(project(files), 'run.mjs')]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}
