import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { compile } from 'quayside';
import { expect, onTestFinished } from 'vitest';
import { writeFiles } from './write-files.js';

export const ROOT = path.resolve(import.meta.dirname, '..', '..');
export const fixture = (name) => path.join(ROOT, 'fixtures', name);
export const installed = (name) => path.join(ROOT, 'node_modules', name);

/** A folder of files that lasts for one test. An object is written as JSON. */
export function project(files = {}) {
  const folder = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'quayside-test-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

export function link(target, place) {
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.symlinkSync(target, place, 'junction');
}

export function component(body = '', imports = '') {
  return `import { LightningElement, api, track, wire } from 'lwc';${imports}
export default class extends LightningElement { ${body} }`;
}

/** Compiles `x/main`, unless the input names another entry. */
export function compileMain(input) {
  return compile({ namespace: 'x', name: 'main', ...input });
}

/** The same, for an input that must compile with no diagnostic at all. */
export async function compileCleanly(input) {
  const output = await compileMain(input);
  expect(output.diagnostics).toEqual([]);
  expect(output.success).toBe(true);
  return output;
}

/** Compiles to CommonJS and runs that, with `modules` for its dependencies. */
export async function exportsOf(input, modules) {
  return runCommonJs((await compileCleanly({ format: 'cjs', ...input })).code, modules);
}

export function runCommonJs(code, modules = {}) {
  const exports = {};
  const require = (specifier) => {
    if (!(specifier in modules)) throw new Error(`The bundle requires "${specifier}"`);
    return modules[specifier];
  };
  new Function('exports', 'require', code)(exports, require);
  return exports;
}

/** Runs Node, and resolves whatever its exit code. */
export function node(args, options = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { maxBuffer: 1e8, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export function quayside(args, cwd, options) {
  return node([path.join(ROOT, 'dist', 'cli.js'), ...args], { cwd, ...options });
}

/** Each diagnostic as `code file:line:column`, with the file relative to `folder`. */
export function places({ diagnostics }, folder = '') {
  return diagnostics.map(({ code, filename = '', location }) => {
    const file = path.isAbsolute(filename) ? path.relative(folder, filename).replaceAll('\\', '/') : filename;
    return `${code} ${file}${location ? `:${location.line}:${location.column}` : ''}`.trim();
  });
}

/** Installs packages of this repository in a project, as links. `{ typescript: 'typescript5' }` installs one under another name. */
export function install(folder, packages) {
  for (const [name, source] of Object.entries(packages))
    link(installed(source), path.join(folder, 'node_modules', name));
  return folder;
}
