import path from 'node:path';
import { serve } from 'quayside';
import { expect, test } from 'vitest';
import { appShowing, contentsOf, buildCleanly, modules, shownBy } from '../support/app.js';
import { visit } from '../support/browser.js';
import { eventually, openDev, serveProject, shownAt } from '../support/dev.js';
import { withPlugins } from '../support/plugins.js';
import { component, link, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const installedAs = (name, manifest, files) => ({
  [`node_modules/${name}/package.json`]: { name, ...manifest },
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`node_modules/${name}/${file}`, text])),
});

const COUNTING = {
  ...installedAs(
    'tally',
    { type: 'module' },
    {
      'index.js': `export { count, add } from './state.js';`,
      'state.js': `(globalThis.runs ??= []).push('state'); export let count = 0; export const add = () => ++count;`,
      'twice.js': `import { add } from './state.js'; import old from 'old'; export const twice = () => add() && add() && old.add();`,
    },
  ),
  ...installedAs(
    'old',
    {},
    {
      'index.js': `(globalThis.runs ??= []).push('old'); exports.count = 0; exports.add = () => ++exports.count;`,
    },
  ),
};

test('a module of a package runs once, whichever route comes to it and when', async () => {
  const projectDir = project({
    ...COUNTING,
    ...appShowing(
      `import('x/later').then(({ twice, old }) => [add(), twice(), old.add(), count, runs])`,
      `import { add, count } from 'tally';`,
    ),
    ...modules({
      'x/later': `export { twice } from 'tally/twice.js'; export { default as old } from 'old';`,
    }),
  });
  const expected = [1, 1, 2, 3, ['state', 'old']];
  expect(await shownBy(await buildCleanly(projectDir))).toEqual(expected);
  expect(await shownAt((await serveProject(projectDir)).url)).toEqual(expected);
});

test('a template comes to use another component of a package, with no reload', async () => {
  const shown = (name) => ({
    [`x/${name}/${name}.js`]: component('count = add();', `import { add } from 'tally';`),
    [`x/${name}/${name}.html`]: `<template><p>${name} {count}</p></template>`,
  });
  const lwc = { modules: [{ dir: '.' }], expose: ['x/one', 'x/two'] };
  const { url, save } = await serveProject({
    ...COUNTING,
    ...installedAs('kit', { lwc }, { ...shown('one'), ...shown('two') }),
    'package.json': { lwc: { modules: [{ dir: 'src/modules' }, { npm: 'kit' }] } },
    'src/modules/x/app/app.js': component(),
    'src/modules/x/app/app.html': '<template><x-one></x-one></template>',
  });
  const page = await openDev(url);
  await page.getByText('one 1').waitFor();
  save({ 'src/modules/x/app/app.html': '<template><x-two></x-two></template>' });
  await page.getByText('two 2').waitFor();
  expect([page.loads(), page.errors]).toEqual([1, []]);
});

test('a restart takes packages from the cache, unless one has changed', async () => {
  const projectDir = project({ ...COUNTING, ...appShowing('add()', `import { add } from 'tally';`) });
  async function start() {
    const seen = [];
    const transform = (_, id) => void (id.includes('tally') && seen.push(path.basename(id)));
    const config = withPlugins([{ name: 'seeing', cacheKey: '1', transform }], {
      projectDir,
      server: { port: 0 },
    });
    const { url, close } = await serve(config);
    return [await shownAt(url).finally(close), seen.toSorted()];
  }
  expect(await start()).toEqual([1, ['index.js', 'state.js']]);
  expect(await start()).toEqual([1, []]);
  writeFiles(projectDir, { 'node_modules/tally/state.js': 'export const count = 0, add = () => 7;' });
  expect(await start()).toEqual([7, ['index.js', 'state.js']]);
});

test('a package that was missing is found on the next load, once it is installed', async () => {
  const server = await serveProject(appShowing('add()', `import { add } from 'tally';`));
  await visit(server.url);
  await eventually(() => server.diagnostics).toMatchObject([{ message: expect.stringContaining('tally') }]);
  server.save(COUNTING);
  expect([await shownAt(server.url), server.diagnostics]).toEqual([1, []]);
});

test.each(['installed', 'linked'])('a `browser` map holds in a package that is %s', async (kind) => {
  const files = {
    'package.json': { name: 'tide', type: 'module', browser: { fs: false, './server.js': './web' } },
    'index.js': `import fs, { readFile } from 'fs'; import where from './server.js'; import old from './old.cjs';
      export default [fs, typeof readFile, where, old];`,
    'old.cjs': `module.exports = Object.keys(require('fs'));`,
    'server.js': `export default 'server';`,
    'web.js': `export default 'web';`,
  };
  const projectDir = project(appShowing('tide', `import tide from 'tide';`));
  const place = path.join(projectDir, 'node_modules', 'tide');
  if (kind === 'linked') link(project(files), place);
  else writeFiles(place, files);
  const expected = [{}, 'undefined', 'web', []];
  expect(await shownBy(await buildCleanly(projectDir))).toEqual(expected);
  expect(await shownAt((await serveProject(projectDir)).url)).toEqual(expected);
});

test('the page names all that it needs at once, and a component is one request', async () => {
  const names = ['a', 'b', 'c'];
  const chain = names.flatMap((name, index) => [
    [`src/modules/x/${name}/${name}.js`, component()],
    [`src/modules/x/${name}/${name}.css`, 'p { color: red; }'],
    [
      `src/modules/x/${name}/${name}.html`,
      `<template>${index < 2 ? `<x-${names[index + 1]}></x-${names[index + 1]}>` : '<p>deepest</p>'}</template>`,
    ],
  ]);
  const { url } = await serveProject(Object.fromEntries(chain), { app: { defaultComponent: 'x/a' } });
  const requested = [];
  const page = await visit(url, (tab) => tab.on('request', (request) => requested.push(request.url())));
  await page.getByText('deepest').waitFor();
  const preloaded = await page
    .locator('link[rel=modulepreload]')
    .evaluateAll((all) => all.map(({ href }) => href));
  const own = requested.filter((each) => each.includes('/src/')).toSorted();
  expect(own.map((each) => path.posix.basename(each))).toEqual(['a.js', 'b.js', 'c.js']);
  expect(preloaded).toEqual(expect.arrayContaining(own));
});

test('a restart takes packages from the cache if a plugin with no cacheKey gives what it gave before', async () => {
  const projectDir = project({ ...COUNTING, ...appShowing('add()', `import { add } from 'tally';`) });
  const entries = () => contentsOf(path.join(projectDir, 'node_modules', '.cache'));
  async function start(count) {
    const transform = (_, id) =>
      id.endsWith('state.js') ? `export const count = 0, add = () => ${count};` : null;
    const { url, close } = await serve(
      withPlugins([{ name: 'counting', transform }], { projectDir, server: { port: 0 } }),
    );
    return shownAt(url).finally(close);
  }
  expect(await start(5)).toBe(5);
  // Each bundling stores its run under a new id.
  const stored = entries();
  expect([await start(5), entries()]).toEqual([5, stored]);
  expect(await start(6)).toBe(6);
  expect(entries()).not.toEqual(stored);
});
