import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { appShowing, contentsOf, openBuild, shownBy } from '../support/app.js';
import { svg, widthOf } from '../support/plugins.js';
import { install, project, quayside } from '../support/project.js';

/** The plugins take their folders from the working folder, so the command runs in the project. */
async function buildWith(imports, plugins, files) {
  const lines = Object.entries(imports).map(([name, binding]) => `import ${binding} from '${name}';`);
  const config = `${lines.join('\n')}\nexport default { compilerConfig: { plugins: [${plugins}] } };`;
  const packages = Object.fromEntries(Object.keys(imports).map((name) => [name, name]));
  const folder = install(project({ ...files, 'quayside.config.mjs': config }), packages);
  const { status, stderr } = await quayside(['build'], folder);
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/QS\d|error/i)]);
  const buildDir = path.join(folder, 'dist');
  return {
    folder,
    buildDir,
    manifest: JSON.parse(fs.readFileSync(path.join(buildDir, 'quayside-manifest.json'))),
  };
}

test('image, yaml, alias, replace and the visualizer work together', async () => {
  const result = await buildWith(
    {
      '@rollup/plugin-image': 'image',
      '@rollup/plugin-yaml': 'yaml',
      '@rollup/plugin-alias': 'alias',
      '@rollup/plugin-replace': 'replace',
      'rollup-plugin-visualizer': '{ visualizer }',
    },
    `image(), yaml(), alias({ entries: { settings: './settings.yaml' } }), replace({ __VERSION__: '3', preventAssignment: true }), visualizer()`,
    {
      ...appShowing(
        `Promise.all([${widthOf('logo')}, settings.port, __VERSION__])`,
        `import logo from './logo.svg'; import settings from 'settings';`,
      ),
      'src/modules/x/app/app.css': `output { content: '${'x'.repeat(3000)}' }`,
      'src/modules/x/app/logo.svg': svg(7),
      'src/modules/x/app/settings.yaml': 'port: 80',
    },
  );
  expect(await shownBy(result)).toEqual([7, 80, 3]);

  const stats = fs.readFileSync(path.join(result.folder, 'stats.html'), 'utf8');
  const { tree, nodeParts, nodeMetas } = JSON.parse(/const data = (.*);/.exec(stats)[1]);
  expect(tree.children.map(({ name }) => name).toSorted()).toEqual(
    result.manifest.written.filter((name) => name.endsWith('.js')),
  );
  const style = Object.values(nodeMetas).find(({ id }) => id.endsWith('app.css'));
  expect(nodeParts[Object.values(style.moduleParts)[0]].renderedLength).toBeGreaterThan(3000);
});

test('url copies a large image to the output, and with Workbox the page loads offline', async () => {
  const result = await buildWith(
    { '@rollup/plugin-url': 'url', 'rollup-plugin-workbox': '{ generateSW }' },
    `url(), generateSW({ swDest: 'dist/sw.js', globDirectory: 'dist' })`,
    {
      ...appShowing(`${widthOf('logo')}.catch(() => 'no image')`, `import logo from './logo.svg';`),
      'src/modules/x/app/logo.svg': svg(7, 'x'.repeat(20_000)),
    },
  );
  expect(Object.keys(contentsOf(path.join(result.folder, 'src')))).toHaveLength(3);
  const page = await openBuild(result);
  expect(await page.locator('output').textContent()).toBe('7');

  await page.evaluate(async () => {
    await navigator.serviceWorker.register('sw.js');
    const { active } = await navigator.serviceWorker.ready;
    if (active.state !== 'activated')
      await new Promise((resolve) => active.addEventListener('statechange', resolve));
  });
  // With the files gone too, nothing but the service worker's cache can answer.
  fs.rmSync(result.buildDir, { recursive: true });
  await page.context().setOffline(true);
  await page.reload();
  // By default Workbox keeps no images, but the browser may still have this one.
  expect(await page.locator('output').textContent()).toMatch(/^(?:7|"no image")$/);
}, 60_000);
