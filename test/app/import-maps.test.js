import { createCspHash } from 'quayside/csp';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, openBuild, shownBy } from '../support/app.js';
import { openDev, serveProject } from '../support/dev.js';
import { places } from '../support/project.js';

const mapTag = (map, attributes = 'type="importmap"') =>
  `<script ${attributes}>${JSON.stringify(map)}</script>`;
const mapsOf = (page) => page.evaluate(() => document.querySelectorAll('script[type=importmap]').length);

const TEMPLATE = `<!doctype html><head>
<template>${mapTag({ imports: { lib: '/inert.js' } })}</template>
<noscript><img src="/pixel.svg">${mapTag({ imports: { lib: '/inert.js' } })}</noscript>
${mapTag({
  imports: { lib: '/vendor/lib.js' },
  scopes: { '/vendor/': { one: '/vendor/one.js' } },
  integrity: { '/vendor/tampered.js': createCspHash('other').slice(1, -1) },
})}
</head><body>
${mapTag(
  {
    imports: { lib: '/later.js', one: '/later.js', tampered: '/vendor/tampered.js' },
    scopes: { '/vendor/': { one: '/later.js', two: '/vendor/two.js' } },
  },
  'type="ImportMap"',
)}
<script type="module">import lib from 'lib'; globalThis.own = import('tampered').catch(() => [...lib, 'refused']);</script>`;
const FILES = {
  'src/index.html': TEMPLATE,
  'public/vendor/lib.js': `import one from 'one'; import two from 'two'; export default [one, two];`,
  'public/vendor/one.js': 'export default 1;',
  'public/vendor/two.js': 'export default 2;',
  'public/vendor/tampered.js': '',
};
const WITH_LIB = { ...FILES, ...appShowing('lib', `import lib from 'lib';`) };

test.each([
  [
    'esm',
    async () => openBuild(await buildCleanly(WITH_LIB, { mode: 'dev', externals: ['lib'], csp: true })),
  ],
  [
    'amd',
    async () =>
      openBuild(
        await buildCleanly(
          { ...FILES, ...appShowing('[1, 2]') },
          { mode: 'dev', compilerConfig: { format: 'amd' } },
        ),
      ),
  ],
  ['dev', async () => openDev((await serveProject(WITH_LIB, { externals: ['lib'] })).url)],
])("the template's import maps become one, with their scopes and integrity: %s", async (_, open) => {
  const page = await open();
  expect([
    await page.locator('output').textContent(),
    await page.evaluate('own'),
    await mapsOf(page),
  ]).toEqual(['[1,2]', [1, 2, 'refused'], 1]);
});

test('an image in a <noscript> does not end the head', async () => {
  const template = '<!doctype html><head><noscript><img src="/pixel.svg"></noscript></head><body>';
  const result = await buildCleanly({ ...appShowing('1'), 'src/index.html': template }, { mode: 'dev' });
  expect(await shownBy(result)).toBe(1);
});

test.each([
  ['<script type="importmap">\r\n{ "imports": { "a": "{{basePath}}/a.js" ! } }</script>', 2202, '3:41'],
  [mapTag({ scopes: { '/': 'a' } }), 2708, '2:1'],
  ['<script type="importmap" src="/map.json"></script>', 2708, '2:1'],
  [mapTag({ imports: { lwc: '/lwc.js' } }), 2709, '2:38'],
])('a fault of %j has its place in the template', async (tag, code, place) => {
  const files = { ...appShowing('1'), 'src/index.html': `<title>{{title}}</title>\n${tag}` };
  const result = await buildProject(files, { mode: 'dev' });
  expect(places(result, result.projectDir)).toEqual([`${code} src/index.html:${place}`]);
});

test.each([
  ['esm', ['b']],
  ['amd', ['a/deep', 'c']],
])('an external that nothing supplies is warned of, as %s', async (format, missing) => {
  const files = {
    ...appShowing(`[a, b, import('c')]`, `import a from 'a/deep'; import b from 'b';`),
    'src/index.html': `${mapTag({ imports: { 'a/': '/a/' } })}${format === 'amd' ? `<script>define('b', 1)</script>` : ''}`,
  };
  const services = [{ finalize: ({ pages }) => void (pages[0].html += mapTag({ imports: { c: '/c.js' } })) }];
  const { diagnostics } = await buildProject(files, {
    mode: 'dev',
    externals: ['a/*', 'b', 'c', 'unused'],
    compilerConfig: { format },
    services,
  });
  expect(diagnostics.map(({ code, message }) => [code, /"(.*)"/.exec(message)[1]]).toSorted()).toEqual(
    missing.map((specifier) => [2710, specifier]),
  );
});
