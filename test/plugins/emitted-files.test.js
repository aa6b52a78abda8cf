import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { AnyMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { build, release } from 'quayside';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, contentsOf, shownBy } from '../support/app.js';
import { host, visit } from '../support/browser.js';
import { answerOf, emitting, svg, widthOf, withPlugins } from '../support/plugins.js';
import { project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const APP = 'src/modules/x/app';
const LABELS = { 'labels/en.json': { a: { b: 'hello' } }, 'labels/es.json': { a: { b: 'hola' } } };
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const jobsIn = (folder) => Object.keys(contentsOf(folder)).filter((name) => /job.*\.js$/.test(name));

describe.each(['esm', 'amd'])('in %s', (format) => {
  const configWith = (plugins, more) =>
    withPlugins(plugins, { ...more, compilerConfig: { format, ...more?.compilerConfig } });

  test('emitted files load on each page, and a worker shares modules with the application', async () => {
    const files = {
      ...LABELS,
      ...appShowing(
        `Promise.all([greet(), ${answerOf('job')}, ${answerOf('ready', 'classic')}, ${widthOf('logo')}, fetch(import.meta.url).then((r) => r.text()).then((text) => text.includes('naturalWidth'))])`,
        `import { greet } from './shared.js'; import job from 'chunk:./job.js'; import ready from 'prebuilt:./ready.js'; import logo from 'asset:./logo.svg';`,
      ),
      [`${APP}/shared.js`]: `import text from '@salesforce/label/a.b'; export const greet = () => text + '!';`,
      [`${APP}/job.js`]: `import { greet } from './shared.js'; import logo from 'asset:./logo.svg';
        Promise.all([import('./lazy.js'), fetch(logo)]).then(([{ lazy }, { status }]) => postMessage([greet(), lazy(), status, import.meta.url === location.href]));`,
      [`${APP}/lazy.js`]: `import { greet } from './shared.js'; import job from 'chunk:./job.js'; export const lazy = () => job === location.href && greet().length;`,
      [`${APP}/ready.js`]: `postMessage('ready');`,
      [`${APP}/logo.svg`]: svg(7),
    };
    const result = await buildCleanly(
      files,
      configWith([emitting()], { locales: ['en', 'es'], server: { basePath: '/shop' } }),
    );
    expect(await shownBy(result)).toEqual(['hello!', ['hello!', 6, 200, true], 'ready', 7, true]);
    expect(await shownBy(result, 'es/')).toEqual(['hola!', ['hola!', 5, 200, true], 'ready', 7, true]);
  });

  test('a chunk keeps its `fileName`, and the page can import its module too', async () => {
    const files = {
      ...appShowing(
        `Promise.all([twice(2), ${answerOf('job')}])`,
        `import job from 'chunk:./job.js'; import { twice } from './job.js';`,
      ),
      [`${APP}/job.js`]: `export const twice = (n) => n * 2; if (typeof document === 'undefined') postMessage(twice(4));`,
    };
    const result = await buildCleanly(files, configWith([emitting({ fileName: 'job.js' })]));
    expect(result.manifest.written).toContain('job.js');
    expect(await shownBy(result)).toEqual([4, 8]);
  });

  test('a warm build has the same files, an edit renames the worker, and its map leads to the source', async () => {
    const projectDir = project({
      ...LABELS,
      ...appShowing('[job, text]', `import job from 'chunk:./job.js'; import { text } from './shared.js';`),
      [`${APP}/shared.js`]: `export { default as text } from '@salesforce/label/a.b';`,
      [`${APP}/job.js`]: `import { text } from './shared.js';\n\npostMessage(text);`,
    });
    let runs = 0;
    const plugin = { ...emitting(), cacheKey: '1', buildStart: () => void runs++ };
    const config = configWith([plugin], {
      projectDir,
      locales: ['en'],
      compilerConfig: { outputConfigs: { prod: { sourcemap: true } } },
    });
    const { buildDir } = await build(config);
    const [cold, [job]] = [contentsOf(buildDir), jobsIn(buildDir)];
    const lines = cold[job].split('\n');
    const line = lines.findIndex((text) => text.includes('postMessage'));
    const place = originalPositionFor(new AnyMap(cold[`${job}.map`]), {
      line: line + 1,
      column: lines[line].indexOf('postMessage'),
    });
    expect([path.basename(place.source), place.line]).toEqual(['job.js', 3]);

    await build(config);
    expect([runs, contentsOf(buildDir)]).toEqual([1, cold]);
    writeFiles(projectDir, { 'labels/en.json': { a: { b: 'hi' } } });
    await build(config);
    expect([runs, jobsIn(buildDir).length, jobsIn(buildDir).includes(job)]).toEqual([1, 1, false]);
  });
});

test('a chunk that cannot be right in a worker, or in every locale, gets a warning', async () => {
  const files = {
    ...LABELS,
    ...appShowing('job', `import job from 'chunk:./job.js';`),
    [`${APP}/job.js`]: `import { unwrap } from 'lwc'; import text from '@salesforce/label/a.b'; postMessage(unwrap(text));`,
  };
  const result = await buildProject(
    files,
    withPlugins([emitting({ fileName: 'job.js' })], { locales: ['en', 'es'] }),
  );
  expect(codes(result)).toEqual([2412, 2413]);
  expect(contentsOf(result.buildDir)['job.js']).toContain('hello');
});

test('a prebuilt chunk can be imported by its name in ESM, and gets a warning in AMD', async () => {
  const plugin = {
    name: 'prebuilt',
    resolveId: (id) => (id === './made.js' ? { id, external: true } : null),
    buildStart() {
      this.emitFile({ type: 'prebuilt-chunk', fileName: 'made.js', code: 'export const made = 5;' });
    },
  };
  const files = appShowing('made', `import { made } from './made.js';`);
  expect(await shownBy(await buildCleanly(files, withPlugins([plugin])))).toBe(5);
  const asAmd = withPlugins([plugin], { compilerConfig: { format: 'amd' } });
  expect(codes(await buildProject(files, asAmd))).toEqual([2710]);
});

test('an AMD worker also runs as a classic script, under another name for `define`', async () => {
  const files = {
    ...appShowing(answerOf('job', 'classic'), `import job from 'chunk:./job.js';`),
    [`${APP}/job.js`]: `import('./lazy.js').then(({ value }) => postMessage(value));`,
    [`${APP}/lazy.js`]: 'export const value = 9;',
  };
  const compilerConfig = { format: 'amd', formatConfig: { amd: { define: 'Shop.modules.define' } } };
  expect(await shownBy(await buildCleanly(files, withPlugins([emitting()], { compilerConfig })))).toBe(9);
});

describe('in a release', () => {
  const FILES = {
    ...LABELS,
    'package.json': { name: 'kit', type: 'module' },
    'src/index.js': `import job from 'chunk:./job.js'; import logo from 'asset:./logo.svg'; import ready from 'prebuilt:./ready.js'; import { text } from './shared.js';
      export const urls = [logo, ready];
      export const run = () => Promise.all([text, ${answerOf('job')}, ${widthOf('logo')}]);`,
    'src/shared.js': `export { default as text } from '@salesforce/label/a.b';`,
    'src/job.js': `import { text } from './shared.js'; postMessage(text);`,
    'src/ready.js': '// ready',
    'src/logo.svg': svg(7),
  };
  const releaseAs = (formats, chunkOptions) =>
    release(
      withPlugins([emitting(chunkOptions)], {
        projectDir: project(FILES),
        locales: ['en', 'es'],
        library: { formats },
      }),
      { writeExports: true },
    );

  test('emitted files load from every locale, also from one file', async () => {
    const { diagnostics, packages } = await releaseAs(['esm', 'cjs', 'iife']);
    expect(diagnostics).toEqual([]);
    const [{ buildDir }] = packages;
    writeFiles(buildDir, { 'index.html': '<!doctype html><script src="es/index.iife.js"></script>' });
    const page = await visit(await host(buildDir, '/kit'));
    expect(await page.evaluate('Kit.run()')).toEqual(['hola', 'hola', 7]);
    expect(await page.evaluate(`import('./index.js').then((kit) => kit.run())`)).toEqual([
      'hello',
      'hello',
      7,
    ]);
    const { urls } = createRequire(import.meta.url)(path.join(buildDir, 'es/index.cjs'));
    expect(urls[1]).toBe(pathToFileURL(path.join(buildDir, 'es/ready/ready.js')).href);
  });

  test('file URLs hold in one file for each of two entries at different depths', async () => {
    const entries = { '.': 'src/index.js', './a/b': 'src/deep.js' };
    const projectDir = project({ ...FILES, 'src/deep.js': `export { run } from './index.js';` });
    const config = { projectDir, locales: ['en'], library: { entries, formats: ['esm', 'umd'] } };
    const { diagnostics, packages } = await release(withPlugins([emitting()], config), {
      writeExports: true,
    });
    expect(diagnostics).toEqual([]);
    const [{ buildDir }] = packages;
    const scripts = Object.keys(contentsOf(buildDir)).filter((name) => /umd\.min\.c?js$/.test(name));
    writeFiles(buildDir, { 'index.html': scripts.map((name) => `<script src="${name}"></script>`).join('') });
    const page = await visit(await host(buildDir, '/kit'));
    const expected = ['hello', 'hello', 7];
    expect(await page.evaluate('Promise.all([Kit.run(), Kit.a.b.run()])')).toEqual([expected, expected]);
  });

  test('a chunk with a `fileName` is the ES module', async () => {
    const { diagnostics, packages } = await releaseAs(['esm', 'cjs', 'iife'], { fileName: 'job.js' });
    expect(diagnostics).toEqual([]);
    expect(contentsOf(packages[0].buildDir)['es/job.js']).toMatch(/^import /);
  });

  test('one file with no ES modules beside it is refused', async () => {
    expect(codes(await releaseAs(['iife']))).toEqual([2415]);
  });
});
