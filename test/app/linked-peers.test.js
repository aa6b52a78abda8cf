import path from 'node:path';
import { build } from 'quayside';
import { expect, test } from 'vitest';
import { appShowing, shownBy } from '../support/app.js';
import { openDev, serveProject } from '../support/dev.js';
import { link, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
const tide = (name) => ({
  'package.json': { name: 'tide', exports: { '.': './index.js', './unit': './unit.js' } },
  'index.js': `exports.state = { name: '${name}' };`,
  'unit.js': `module.exports = 'm';`,
});
const EXPECTED = ['app', true, 'm', 'chip'];

/** An application that has `tide` and `kit` installed, and `gauge` linked from beside it. */
function linkedProject(
  manifest = { peerDependencies: { tide: '*' }, peerDependenciesMeta: { kit: { optional: true } } },
) {
  const root = project({
    ...under('app', {
      'lwc.config.json': { modules: [{ dir: 'src/modules' }, { npm: 'gauge' }] },
      ...appShowing(
        '[gauge.state.name, gauge.state === state, gauge.unit, gauge.chip]',
        `import * as gauge from 'gauge/dial'; import { state } from 'tide';`,
      ),
      ...under('node_modules/tide', tide('app')),
      'node_modules/kit/package.json': {
        name: 'kit',
        lwc: { modules: [{ dir: 'm' }], expose: ['kit/chip'] },
      },
      'node_modules/kit/m/kit/chip/chip.js': `export const chip = 'chip';`,
    }),
    ...under('gauge', {
      'package.json': {
        name: 'gauge',
        lwc: { modules: [{ dir: 'm' }, { npm: 'kit' }], expose: ['gauge/dial'] },
        ...manifest,
      },
      'm/gauge/dial/dial.js': `import { state } from 'tide'; import unit from './unit.cjs';
        export { chip } from 'kit/chip'; export { state, unit };`,
      'm/gauge/dial/unit.cjs': `module.exports = require('tide/unit');`,
    }),
  });
  link(path.join(root, 'gauge'), path.join(root, 'app', 'node_modules', 'gauge'));
  return { root, projectDir: path.join(root, 'app') };
}

test("a linked package imports, requires and names in a record the application's copy of a peer", async () => {
  const { root, projectDir } = linkedProject();
  const run = async () => {
    const phases = new Set();
    const result = await build({ projectDir }, { onProgress: (phase) => phases.add(phase) });
    expect(result.diagnostics).toEqual([]);
    return [phases.has('bundle'), await shownBy(result)];
  };
  expect(await run()).toEqual([true, EXPECTED]);
  expect(await run()).toEqual([false, EXPECTED]);
  // Its own copy comes first, as in Node, and the cache notices that it now has one.
  writeFiles(root, under('gauge/node_modules/tide', tide('own')));
  expect(await run()).toEqual([true, ['own', false, 'm', 'chip']]);
});

test('the dev server finds the peers too', async () => {
  const server = await serveProject(linkedProject().projectDir);
  const page = await openDev(server.url);
  expect(JSON.parse(await page.locator('output').textContent())).toEqual(EXPECTED);
  expect(server.diagnostics).toEqual([]);
});

test('what is no peer is not taken from the application, and the hint says how to make it one', async () => {
  const { projectDir } = linkedProject({ peerDependencies: { kit: '*' }, dependencies: { tide: '2' } });
  const { success, diagnostics } = await build({ projectDir });
  expect(success).toBe(false);
  expect(diagnostics[0]).toMatchObject({ code: 2007, hint: expect.stringContaining('`peerDependencies`') });
});
