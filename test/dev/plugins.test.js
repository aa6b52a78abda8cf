import { serve } from 'quayside';
import { expect, test } from 'vitest';
import { appShowing, modules } from '../support/app.js';
import { serveProject, shownAt } from '../support/dev.js';
import { answerOf, emitting, svg, widthOf, withPlugins } from '../support/plugins.js';
import { project } from '../support/project.js';

const APP = 'src/modules/x/app';
const WITH_PACKAGE = {
  ...appShowing('[own, theirs]', `import { own } from 'x/own'; import { theirs } from 'tide';`),
  ...modules({ 'x/own': `export const own = 'MARK';` }),
  'node_modules/tide/package.json': { type: 'module' },
  'node_modules/tide/index.js': `export const theirs = 'MARK';`,
};

test('a plugin starts and ends once, and transforms the project and its packages', async () => {
  const calls = [];
  const plugin = {
    name: 'noting',
    buildStart() {
      calls.push(`buildStart ${this.meta.watchMode}`);
    },
    transform: (code) => code.replace('MARK', 'marked'),
    buildEnd: () => void calls.push('buildEnd'),
    closeBundle: () => void calls.push('closeBundle'),
  };
  const config = { projectDir: project(WITH_PACKAGE), locales: ['en', 'es'], server: { port: 0 } };
  const { url, close } = await serve(withPlugins([plugin], config));
  try {
    expect([await shownAt(url), await shownAt(`${url}es/`)].flat()).toEqual(Array(4).fill('marked'));
    expect(calls).toEqual(['buildStart true']);
  } finally {
    await close();
  }
  expect(calls).toEqual(['buildStart true', 'buildEnd', 'closeBundle']);
});

test('a plugin that runs after LWC gets JavaScript, and can emit files', async () => {
  const parsed = [];
  const plugin = {
    name: 'parsing',
    enforce: 'post',
    transform(code, id) {
      parsed.push(this.parse(code) && id);
      if (!code.includes(`'MARK'`)) return null;
      const reference = this.emitFile({ type: 'asset', name: 'mark.txt', source: 'emitted' });
      return { code: code.replace(`'MARK'`, `import.meta.ROLLUP_FILE_URL_${reference}`), map: null };
    },
  };
  const server = await serveProject(WITH_PACKAGE, withPlugins([plugin]));
  const texts = (await shownAt(server.url)).map(async (url) => (await fetch(url)).text());
  expect([await Promise.all(texts), server.diagnostics]).toEqual([['emitted', 'emitted'], []]);
  expect(parsed).toContainEqual(expect.stringMatching(/app\.html$/));
});

test('emitted assets, chunks and prebuilt chunks load on each page, under a base path', async () => {
  const files = {
    'labels/en.json': { a: { b: 'hello' } },
    'labels/es.json': { a: { b: 'hola' } },
    ...appShowing(
      `Promise.all([${answerOf('job')}, ${answerOf('ready', 'classic')}, ${widthOf('logo')}, fetch(import.meta.url).then((r) => r.text()).then((text) => text.includes('naturalWidth'))])`,
      `import job from 'chunk:./job.js'; import ready from 'prebuilt:./ready.js'; import logo from 'asset:./logo.svg';`,
    ),
    [`${APP}/job.js`]: `import text from '@salesforce/label/a.b'; import('./lazy.js').then(({ lazy }) => postMessage(text + lazy));`,
    [`${APP}/lazy.js`]: `export const lazy = '!';`,
    [`${APP}/ready.js`]: `postMessage('ready');`,
    [`${APP}/logo.svg`]: svg(7),
  };
  const config = { locales: ['en', 'es'], server: { basePath: '/shop' } };
  const { url } = await serveProject(files, withPlugins([emitting()], config));
  expect(await shownAt(url)).toEqual(['hello!', 'ready', 7, true]);
  expect(await shownAt(`${url}es/`)).toEqual(['hola!', 'ready', 7, true]);
});

test('a hook that needs a bundle does not run, and gets a warning', async () => {
  const plugin = { name: 'writer', writeBundle: () => expect.unreachable() };
  const server = await serveProject(appShowing('1'), withPlugins([plugin]));
  expect(await shownAt(server.url)).toBe(1);
  expect(server.diagnostics).toMatchObject([
    { code: 2906, message: expect.stringMatching(/writeBundle.*writer/) },
  ]);
});
