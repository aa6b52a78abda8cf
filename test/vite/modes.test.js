import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { host, styleOf, visit } from '../support/browser.js';
import { node, project, quayside, ROOT } from '../support/project.js';
import { expectToPass, inChromium, runVitest, USER_ENV, withVitest } from '../support/vite.js';
import { writeFiles } from '../support/write-files.js';
import { shop, TESTS_OF_SHOP } from './project.js';

const VITE = 'node_modules/vite/bin/vite.js';
const PAGE = {
  'index.html':
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/src/main.ts"></script>',
  'src/main.ts': `import { createElement } from 'lwc'; import Card from 'x/card';
    document.body.append(createElement('x-card', { is: Card }) as HTMLElement);`,
};

/** Starts a tool that keeps running. `next` waits for what it prints from now on to match. */
function startTool(args, cwd) {
  const child = spawn(process.execPath, args, { cwd, env: USER_ENV });
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill(), exited));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  return async function next(pattern) {
    output = '';
    await vi.waitFor(() => expect(output).toMatch(pattern), 20_000);
    return output;
  };
}

test("the same tests pass in Vitest's browser mode", async () => {
  const folder = shop({}, '@vitest/browser-playwright');
  await expectToPass(
    TESTS_OF_SHOP,
    folder,
    await inChromium(folder, { pivot: { locale: 'es', brand: 'fancy' } }),
  );
});

test('Vitest runs a test again after an edit to whatever its component is made from', async () => {
  const folder = shop({
    'test/seen.test.js': `import { createElement } from 'lwc'; import { test } from 'vitest'; import Card from 'x/card';
      test('seen', () => {
        const { shadowRoot } = document.body.appendChild(createElement('x-card', { is: Card }));
        console.log('seen', shadowRoot.textContent, getComputedStyle(shadowRoot.firstChild).color);
      });`,
  });
  const next = startTool(['node_modules/vitest/vitest.mjs', '--watch', 'seen'], folder);
  const after = (files, text) => (
    writeFiles(folder, files),
    next(new RegExp(`${text}[^]*(?:Waiting|Watching) for file changes`))
  );
  const config = fs.readFileSync(path.join(folder, 'quayside.config.js'), 'utf8');
  await after({}, 'seen TarjetaLOUD');
  await after({ 'labels/es.json': { card: { title: 'Ficha' } } }, 'seen FichaLOUD');
  await after({ 'src/modules/x/card/_ink.scss': '$ink: rgb(9, 9, 9);' }, 'rgb.9, 9, 9');
  await after(
    { 'src/modules/x/card/card.brand-fancy.html': '<template><h1>quiet</h1><x-new></x-new></template>' },
    'QS2007',
  );
  await after(
    {
      'src/modules/x/new/new.html': '<template></template>',
      'src/modules/x/new/new.js': `import { LightningElement } from 'lwc'; export default class extends LightningElement {}`,
    },
    'seen LOUD',
  );
  await after({ 'quayside.config.js': config.replace('LOUD', 'LOUDER') }, 'seen LOUDER');
}, 120_000);

test('Vitest runs a test again if a missing module appears while its import is failing', async () => {
  const folder = withVitest(
    project({
      'package.json': { name: 'shop', type: 'module' },
      'src/modules/x/app/app.js': `export { default } from 'x/late';`,
      'src/modules/x/late/.keep': '',
      'seen.test.js': `import { test } from 'vitest'; import value from 'x/app'; test('seen', () => console.log('seen', value));`,
      'vitest.config.js': `import fs from 'node:fs'; import quayside from 'quayside/vite';
        // After the import has been resolved, and before its failure.
        const author = { name: 'author', enforce: 'pre', async load(id) {
          if (!id.startsWith('virtual:') || !id.endsWith('late.js')) return;
          fs.writeFileSync('src/modules/x/late/late.js', 'export default 42;');
          await new Promise((resolve) => setTimeout(resolve, 500));
        } };
        export default { plugins: [author, quayside()], test: { environment: 'node' } };`,
    }),
  );
  const next = startTool(['node_modules/vitest/vitest.mjs', '--watch'], folder);
  expect(await next(/seen 42/)).toContain('Cannot find');
});

test("Vitest's projects each have a pivot and follow its labels, also past a fault", async () => {
  const folder = shop({
    'vitest.config.js': `import quayside from 'quayside/vite';
      const projects = ['en', 'es'].map((locale) => ({ plugins: [quayside({ pivot: { locale } })], test: { name: locale, environment: 'node' } }));
      export default { test: { projects } };`,
    'test/seen.test.js': `import { test } from 'vitest'; import title from '@salesforce/label/card.title';
      test('seen', () => console.log('seen', title));`,
  });
  const next = startTool(['node_modules/vitest/vitest.mjs', '--watch', 'seen'], folder);
  expect((await next(/for file changes/)).match(/(?<=^seen )\w+/gm).toSorted()).toEqual(['Card', 'Tarjeta']);
  writeFiles(folder, { 'labels/es.json': '{' });
  await next(/QS2202.*\s+labels.es\.json/);
  writeFiles(folder, { 'labels/es.json': { card: { title: 'Ficha' } } });
  await next(/seen Ficha/);
});

test('Vite serves a project and follows its edits, and builds it under a base', async () => {
  const folder = shop(PAGE);
  const flags = ['--config', 'vitest.config.js', '--base', '/shop/'];
  const expectCard = async (page, title) => {
    await page.getByText(title).waitFor();
    await page.getByText('NEW').waitFor();
    expect([await styleOf(page, 'h1'), await styleOf(page, 'body', 'top')]).toEqual(['rgb(1, 2, 3)', '7px']);
    expect(await page.locator('img').evaluate((image) => image.decode().then(() => image.naturalWidth))).toBe(
      3,
    );
    expect(await page.locator('x-card').evaluate(({ shadowRoot }) => shadowRoot.synthetic)).toBe(true);
    expect(page.errors).toEqual([]);
  };

  const printed = await startTool([VITE, ...flags, '--port', '0'], folder)(/http:\S+/);
  const served = await visit(/http:\S+/.exec(printed)[0]);
  await expectCard(served, 'Tarjeta');
  writeFiles(folder, { 'labels/es.json': { card: { title: 'Ficha' } } });
  await expectCard(served, 'Ficha');

  expect(await node([VITE, 'build', ...flags], { cwd: folder, env: USER_ENV })).toMatchObject({
    status: 0,
    stderr: '',
  });
  await expectCard(await visit(await host(path.join(folder, 'dist'), '/shop')), 'Ficha');

  writeFiles(folder, { 'src/modules/x/card/card.scoped.css': '\np { color: red' });
  expect(await node([VITE, 'build', ...flags], { cwd: folder, env: USER_ENV })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/card\.scoped\.css:2:1/),
  });
});

test('`init --typescript` writes a project that passes its check and its test, as do the samples in the docs', async () => {
  const folder = withVitest(project(), 'typescript');
  expect(await quayside(['init', '--typescript'], folder)).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining('install'),
  });
  expect(await quayside(['build', '--check', '--mode', 'dev'], folder)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(await node(['node_modules/typescript/bin/tsc'], { cwd: folder })).toMatchObject({
    status: 0,
    stdout: '',
  });

  const page = fs.readFileSync(path.join(ROOT, 'docs/testing.md'), 'utf8');
  for (const [, file, code] of page.matchAll(/```js title="(.*?)"\n(.*?)```/gs))
    writeFiles(folder, { [file]: code });
  await expectToPass(2, folder);

  writeFiles(folder, {
    'vitest.config.mjs': `import quayside from 'quayside/vite'; export default { plugins: [quayside({ pivot: { locale: 'fr' } })] };`,
  });
  expect(await runVitest(folder)).toMatchObject({
    status: 1,
    output: expect.stringContaining('Choose among: locale (en, es).'),
  });
});
