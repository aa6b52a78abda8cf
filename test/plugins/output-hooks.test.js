import fs from 'node:fs';
import path from 'node:path';
import { build, release } from 'quayside';
import { expect, test } from 'vitest';
import {
  appShowing,
  buildCleanly,
  buildProject,
  contentsOf,
  IS_ROLLDOWN,
  modules,
  shownBy,
} from '../support/app.js';
import { withPlugins } from '../support/plugins.js';
import { project } from '../support/project.js';

const FILES = {
  ...appShowing('text', `import text from '@salesforce/label/a.b';`),
  'src/modules/x/app/app.css': 'output { color: rebeccapurple }',
  'src/index.js': `export { default as text } from '@salesforce/label/a.b';`,
  'package.json': { name: 'kit', type: 'module' },
  'labels/en.json': { a: { b: 'hello' } },
  'labels/es.json': { a: { b: 'hola' } },
  'public/robots.txt': 'none',
};
const JOBS = { build, release: (config) => release(config, { writeExports: true }) };
const textsOf = (bundle) =>
  Object.fromEntries(Object.entries(bundle).map(([name, file]) => [name, String(file.code ?? file.source)]));
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test.each(['build', 'release'])(
  '%s shows the real files once, and closes last, also when warm',
  async (job) => {
    const projectDir = project(FILES);
    const dist = path.join(projectDir, 'dist');
    const [calls, seen] = [[], {}];
    const note = (hook) => (options, bundle) => {
      calls.push([hook, options?.dir, fs.existsSync(dist)]);
      if (bundle) seen[hook] = textsOf(bundle);
    };
    const hooks = ['generateBundle', 'writeBundle', 'closeBundle'].map((hook) => [hook, note(hook)]);
    const plugin = { name: 'look', cacheKey: '1', ...Object.fromEntries(hooks) };
    for (let round = 0; round < 2; round++) {
      fs.rmSync(dist, { recursive: true, force: true });
      const result = await JOBS[job](withPlugins([plugin], { projectDir, locales: ['en', 'es'], csp: true }));
      expect(result.diagnostics).toEqual([]);
      expect(calls.splice(0)).toEqual([
        ['generateBundle', dist, false],
        ['writeBundle', dist, true],
        ['closeBundle', undefined, true],
      ]);
      const { 'quayside-manifest.json': _, ...files } = contentsOf(dist);
      expect(seen).toEqual({ generateBundle: files, writeBundle: contentsOf(dist) });
    }
  },
);

test('a dry run tells generateBundle so, and skips writeBundle', async () => {
  const calls = [];
  const plugin = {
    name: 'look',
    generateBundle: (_options, _bundle, isWrite) => void calls.push(isWrite),
    writeBundle: () => void calls.push('written'),
    closeBundle: () => void calls.push('closed'),
  };
  await release(withPlugins([plugin], { projectDir: project(FILES) }), { dryRun: true, writeExports: true });
  expect(calls).toEqual([false, 'closed']);
});

test('chunks have their real imports, modules and sizes', async () => {
  let chunks;
  const look = {
    name: 'look',
    generateBundle: (_, bundle) =>
      void (chunks = Object.values(bundle).filter((file) => Object.keys(file.modules).length > 0)),
  };
  await buildCleanly(FILES, withPlugins([look], { locales: ['en', 'es'] }));
  const engine = chunks.find(({ name }) => name === 'lwc');
  const spanish = chunks.find(({ code }) => code.includes('hola'));
  expect([spanish.isEntry, spanish.imports]).toEqual([true, [engine.fileName]]);
  const [, style] = Object.entries(spanish.modules).find(([id]) => id.endsWith('app.css'));
  expect([style.code.includes('rebeccapurple'), style.renderedLength]).toEqual([true, style.code.length]);
  expect(
    Object.values(spanish.modules)
      .map(({ code }) => code)
      .join(),
  ).toContain('"hola"');
});

test.each(['esm', 'amd'])(
  'what a plugin adds, changes and deletes is written, and the %s page still passes its checks',
  async (format) => {
    const edit = {
      name: 'edit',
      generateBundle(_, bundle) {
        delete bundle['robots.txt'];
        const name = this.getFileName(this.emitFile({ type: 'asset', name: 'note.txt', source: 'added' }));
        for (const file of Object.values(bundle)) {
          if (file.type === 'chunk') file.code = file.code.replace(/["'`]hola["'`]/, 'window.note');
          if (file.fileName.endsWith('.html'))
            file.source = file.source.replace('</head>', `<script>note = '${name}'</script></head>`);
        }
      },
    };
    const result = await buildCleanly(
      FILES,
      withPlugins([edit], { locales: ['en', 'es'], csp: true, compilerConfig: { format } }),
    );
    const files = contentsOf(result.buildDir);
    expect([files[await shownBy(result, 'es/')], files['robots.txt']]).toEqual(['added', undefined]);
    expect(await shownBy(result)).toBe('hello');
    expect([...result.manifest.written, 'quayside-manifest.json'].toSorted()).toEqual(
      Object.keys(files).toSorted(),
    );
    for (const { path: name, size } of result.manifest.pivots.flatMap((page) => page.files))
      expect(size).toBe(Buffer.byteLength(files[name]));
  },
);

test('deleting a script that a page loads gets a warning', async () => {
  const drop = {
    name: 'drop',
    generateBundle: (_, bundle) =>
      void delete bundle[Object.keys(bundle).find((name) => name.includes('lwc'))],
  };
  expect(codes(await buildProject(FILES, withPlugins([drop])))).toEqual([2414]);
});

test.each(['buildStart', 'transform', 'renderChunk', 'generateBundle', 'writeBundle'])(
  'a failure in %s is handed to closeBundle',
  async (hook) => {
    const closed = [];
    const plugin = {
      name: 'failing',
      [hook]() {
        this.error('no luck');
      },
      closeBundle: (error) => void closed.push(error.message),
    };
    const { success, projectDir } = await buildProject(FILES, withPlugins([plugin]));
    expect([success, closed]).toEqual([false, [expect.stringContaining('no luck')]]);
    expect(fs.existsSync(path.join(projectDir, 'dist'))).toBe(hook === 'writeBundle');
  },
);

test("hooks keep their `order`, and a service outlives its plugin's", async () => {
  const calls = [];
  const noting = (name, order) => ({ name, writeBundle: { order, handler: () => void calls.push(name) } });
  const service = {
    pivots: [],
    getPlugin: () => noting('service', 'pre'),
    shutdown: () => void calls.push('shutdown'),
  };
  await buildCleanly(FILES, withPlugins([noting('late', 'post'), noting('plain')], { services: [service] }));
  expect(calls).toEqual(['service', 'plain', 'late', 'shutdown']);
});

test('a plugin cannot move the output or change its format, and is told so', async () => {
  const moving = {
    name: 'moving',
    outputOptions: (options) => ({ ...options, dir: 'elsewhere', format: 'cjs' }),
  };
  const result = await buildProject(FILES, withPlugins([moving]));
  expect([codes(result), await shownBy(result)]).toEqual([[2417, 2417], 'hello']);
});

test('several bundlings are shown as one output, with a warning', async () => {
  const shown = [];
  const look = {
    name: 'look',
    generateBundle: (_, bundle) => void shown.push(Object.values(textsOf(bundle)).join()),
  };
  const service = { getPlugin: ({ locale }) => ({ name: 'mark', banner: `window.mark = 'for-${locale}';` }) };
  const result = await buildProject(
    FILES,
    withPlugins([look], { locales: ['en', 'es'], services: [service] }),
  );
  expect([codes(result), shown]).toEqual([[2411], [expect.stringMatching(/for-en.*for-es/s)]]);
});

test.skipIf(IS_ROLLDOWN)(
  'plugins see one rendering, although the chunks are split to keep the order of modules',
  async () => {
    const files = {
      ...appShowing(`import('x/lazy').then(() => window.log)`, `import 'x/first'; import 'x/second';`),
      ...modules({
        'x/first': `window.log = ['first'];`,
        'x/second': `window.log.push('second');`,
        'x/lazy': `import url from 'late-asset'; fetch(url); window.log.push('lazy');`,
      }),
    };
    const calls = [];
    let reference;
    const plugin = {
      name: 'counting',
      resolveId: (id) => (id === 'late-asset' ? '\0late' : null),
      load(id) {
        if (id !== '\0late') return null;
        reference = this.emitFile({ type: 'asset', name: 'late.txt' });
        return `export default import.meta.ROLLUP_FILE_URL_${reference};`;
      },
      outputOptions: (options) => (
        calls.push('outputOptions'),
        { ...options, assetFileNames: 'own/[name][extname]' }
      ),
      renderStart() {
        calls.push('renderStart');
        this.setAssetSource(reference, 'late');
      },
      renderError: () => void calls.push('renderError'),
      renderChunk: { order: 'pre', handler: (_, { fileName }) => void calls.push(fileName) },
    };
    const result = await buildCleanly(files, withPlugins([plugin], { bundle: ['x/second'] }));
    expect(await shownBy(result)).toEqual(['first', 'second', 'lazy']);
    expect(calls.toSorted()).toEqual([
      'js/x-app.js',
      'js/x-first.js',
      'js/x-lazy.js',
      'js/x-second.js',
      'outputOptions',
      'renderStart',
    ]);
    expect(contentsOf(result.buildDir)['own/late.txt']).toBe('late');
  },
);
