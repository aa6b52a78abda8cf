import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { build } from 'quayside';
import { expect, onTestFinished, test } from 'vitest';
import { appShowing } from '../support/app.js';
import { eventually, openDev, serveProject } from '../support/dev.js';
import { compileMain, component, link, places, project, quayside, ROOT } from '../support/project.js';

const HELPER = 'var helper = (this && this.helper) || Object.assign;\nexport const mix = helper;';
const OLD_TEMPLATE = '<template><p if:true={a} if:false={b}></p></template>';
const packageOf = (name, files, manifest) =>
  Object.fromEntries(
    Object.entries({ 'package.json': { name, type: 'module', main: 'index.js', ...manifest }, ...files }).map(
      ([file, content]) => [`node_modules/${name}/${file}`, content],
    ),
  );
const FILES = {
  'package.json': { name: 'shore', type: 'module' },
  'src/index.js': `export { mix } from 'tide';`,
  ...appShowing('mix({}, { a: 1 })', `import { mix } from 'tide';`),
  ...packageOf('tide', { 'index.js': HELPER }),
};
const SHOWN_ONCE =
  /^note QS2401 .*'this'.*\n.*index\.js:1:15\n.*\n.*\n {2}Repeated 1 more time:\n.*index\.js:1:23\n\n$/;

test.each([['build'], ['release', '--write-exports'], ['compile', 'x/app']])(
  "%s shows a package's harmless warnings only with --verbose",
  async (...args) => {
    const folder = project(FILES);
    expect(await quayside(args, folder)).toMatchObject({ status: 0, stderr: '' });
    expect((await quayside([...args, '--verbose'], folder)).stderr).toMatch(SHOWN_ONCE);
  },
);

test('a build from the cache can show them, and can leave them out', async () => {
  const projectDir = project(FILES);
  const run = async (verbose) => {
    const phases = new Set();
    const result = await build({ projectDir, verbose }, { onProgress: (phase) => phases.add(phase) });
    return { bundled: phases.has('bundle'), notes: result.diagnostics.length };
  };
  expect([await run(false), await run(true), await run(false)]).toEqual([
    { bundled: true, notes: 0 },
    { bundled: false, notes: 2 },
    { bundled: false, notes: 0 },
  ]);
});

test('dev shows them with --verbose', async () => {
  const args = [path.join(ROOT, 'dist', 'cli.js'), 'dev', '--verbose', '--port', '0'];
  const child = spawn(process.execPath, args, { cwd: project(FILES) });
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill(), exited));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await openDev(/http:\S+/.exec((await once(child.stdout, 'data'))[0])[0]);
  await eventually(() => stderr).toMatch(SHOWN_ONCE);
});

test('dev says nothing of a module that is empty', async () => {
  const server = await serveProject({
    ...appShowing('1', `import './types.js';`),
    'src/modules/x/app/types.js': 'export {};',
  });
  expect(await (await openDev(server.url)).locator('output').textContent()).toBe('1');
  expect(server.diagnostics).toEqual([]);
});

async function levelsFor(source, verbose) {
  const baseDir = project({
    ...packageOf('tide', {
      'index.js': source,
      'a.js': 'export const a = 1;',
      'b.js': 'export const a = 2;',
    }),
    ...packageOf('peer', { 'index.js': 'export const a = 1;' }),
  });
  const files = { 'main.js': `import * as tide from 'tide'; export default tide;` };
  return (await compileMain({ baseDir, files, verbose })).diagnostics.map(({ level }) => level);
}

test.each([
  'export const a = (code) => eval(code);',
  'export const a = () => Date.now.call(this);',
  'export const a = (function (root) { root = root || globalThis; return root.a; })(this);',
  `export * from './a.js'; export * from './b.js';`,
  `import * as own from './a.js'; export const b = own.missing;`,
])('this is harmless in a package: %s', async (source) => {
  expect([await levelsFor(source), await levelsFor(source, true)]).toEqual([[], [3]]);
});

test.each([
  'this.Tide = {}; export {};',
  '(function (root) { root.Tide = {}; })(this); export {};',
  `import * as peer from 'peer'; export const b = peer.missing;`,
  `import * as peer from 'peer'; export const b = () => peer();`,
])('this stays a warning, since the package may not work: %s', async (source) => {
  expect(await levelsFor(source)).toEqual([2]);
});

test("the LWC compiler's advice is for the project's own and linked files", async () => {
  const kit = (name) =>
    packageOf(
      name,
      { [`m/${name}/chip/chip.js`]: component(), [`m/${name}/chip/chip.html`]: OLD_TEMPLATE },
      { lwc: { modules: [{ dir: 'm' }], expose: [`${name}/chip`] } },
    );
  const linked = Object.entries(kit('linked')).map(([file, text]) => [
    file.replace('node_modules/', ''),
    text,
  ]);
  const root = project({
    // The project may itself be installed somewhere.
    ...packageOf('shore', {
      'lwc.config.json': { modules: [{ dir: 'm' }, { npm: 'kit' }, { npm: 'linked' }] },
      'm/x/main/main.js': component('', `import 'kit/chip'; import 'linked/chip';`),
      'm/x/main/main.html': OLD_TEMPLATE,
    }),
    ...kit('kit'),
    ...Object.fromEntries(linked),
  });
  link(path.join(root, 'linked'), path.join(root, 'node_modules', 'linked'));
  const filesNamed = async (verbose) =>
    places(await compileMain({ baseDir: path.join(root, 'node_modules', 'shore'), verbose }), root).map(
      (place) => /([^/ ]+)\/m\//.exec(place)[1],
    );
  expect([await filesNamed(false), await filesNamed(true)]).toEqual([
    ['linked', 'shore'],
    ['linked', 'kit', 'shore'],
  ]);
});

test('a warning that repeats is printed once with a count, and errors are all printed', async () => {
  const names = [...'abcdefgh'];
  const folder = project({
    'main.js': names.map((name) => `import './${name}.js';`).join('\n'),
    'broken.js': `import './a/missing.js';\nimport './b/other.js';`,
    'b/other.js': `import './a/missing.js';`,
    ...Object.fromEntries(names.map((name) => [`${name}.js`, `eval('1');`])),
  });
  const { stderr } = await quayside(['compile', 'main.js'], folder);
  expect(stderr.match(/^warning/gm)).toHaveLength(1);
  expect(stderr).toContain('Repeated 7 more times, among them:\n    b.js:1:1\n');
  const { stdout } = await quayside(['compile', 'main.js', '--json'], folder);
  expect(JSON.parse(stdout).diagnostics).toHaveLength(8);
  expect((await quayside(['compile', 'broken.js'], folder)).stderr.match(/^error/gm)).toHaveLength(2);
});
