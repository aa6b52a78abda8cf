import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, openBuild } from '../support/app.js';
import { styleOf } from '../support/browser.js';
import { openDev, serveProject } from '../support/dev.js';
import { places, ROOT } from '../support/project.js';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const FILES = {
  ...appShowing('lib', `import lib from 'lib';`),
  'site.css': `@import '/theme.css';
html { background-image: url(/a%20b.svg?v#x), image-set("/logo.svg" 1x), url("/läden/logo.svg"); }`,
  'public/theme.css': 'body { color: rgb(1, 2, 3); }',
  'public/a b.svg': SVG,
  'public/logo.svg': SVG,
  'public/lib.js': 'export default 1;',
};
const CONFIG = {
  mode: 'dev',
  app: { styles: ['site.css'] },
  server: { basePath: '/läden' },
  externals: { lib: '/lib.js' },
};

test.each([
  ['a build', async () => openBuild(await buildCleanly(FILES, CONFIG))],
  ['the dev server', async () => openDev((await serveProject(FILES, CONFIG)).url)],
])(
  "in %s, a public file's URL gets the base path once, in a global stylesheet and as an external",
  async (_, open) => {
    const page = await open();
    const images = await styleOf(page, 'html', 'backgroundImage');
    expect([
      Array.from(images.matchAll(/"http:\/\/[^/]+(.*?)"/g), ([, url]) => url),
      await styleOf(page, 'body'),
      await page.locator('output').textContent(),
    ]).toEqual([
      ['/l%C3%A4den/a%20b.svg?v#x', '/l%C3%A4den/logo.svg', '/l%C3%A4den/logo.svg'],
      'rgb(1, 2, 3)',
      '1',
    ]);
  },
);

test('a URL that stays outside the base path is warned of', async () => {
  const result = await buildProject(
    {
      ...appShowing('1'),
      'site.css': 'a { background: url(/elsewhere.svg), url(//cdn.test/a.svg), url(/shop/made.svg) }',
      'public/copied.css': 'a { background: url(/logo.svg), url(logo.svg) }',
      'public/logo.svg': SVG,
      'src/index.html': `<img src="/logo.svg"><img src="/elsewhere.svg"><img src="{{basePath}}/logo.svg">
<script type="importmap">{ "imports": { "a": "/logo.svg" } }</script>`,
    },
    { mode: 'dev', app: { styles: ['site.css', '/copied.css'] }, server: { basePath: '/shop' } },
  );
  expect(places(result, result.projectDir)).toEqual([
    '2711 public/copied.css:1:21',
    '2711 site.css:1:21',
    '2703 src/index.html:1:11',
    '2703 src/index.html:2:47',
  ]);
});

async function startPreview(config) {
  const { projectDir } = await buildCleanly({ ...appShowing('1'), 'quayside.config.json': config });
  const child = spawn(process.execPath, [path.join(ROOT, 'dist', 'cli.js'), 'preview', '--port', '0'], {
    cwd: projectDir,
  });
  onTestFinished(() => child.kill() && once(child, 'exit'));
  let printed = '';
  for await (const text of child.stdout.iterator({ destroyOnReturn: false })) {
    const url = /http:\S+\/shop\//.exec((printed += text));
    if (url) return url[0];
  }
  throw new Error(`No URL in: ${printed}`);
}

test.each([
  ['preview', startPreview],
  ['dev', async (config) => (await serveProject(appShowing('1'), config)).url],
])('%s keeps the query when it redirects to the base path', async (_, start) => {
  const url = await start({ mode: 'dev', server: { basePath: '/shop' } });
  const locationOf = async (asked) =>
    (await fetch(new URL(asked, url), { redirect: 'manual' })).headers.get('location');
  expect(await Promise.all(['/?a=1&b=%2F?', '/shop?a', '/'].map(locationOf))).toEqual([
    '/shop/?a=1&b=%2F?',
    '/shop/?a',
    '/shop/',
  ]);
});
