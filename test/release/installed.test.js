// Each library is released, packed, unpacked into a clean folder, and used from there.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { publint } from 'publint';
import { release } from 'quayside';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, contentsOf, openBuild, shownBy } from '../support/app.js';
import { host, openScripts, styleOf, visit } from '../support/browser.js';
import { engineScript, REQUIRE_JS } from '../support/formats.js';
import { component, fixture, install, installed, node, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const npm = (args, cwd) =>
  execFileSync('npm', args, { cwd, encoding: 'utf8', shell: process.platform === 'win32' });

async function releaseAndInstall(name, dependencies, config) {
  const source = project();
  fs.cpSync(fixture(name), source, { recursive: true });
  install(source, { typescript: 'typescript', ...dependencies });
  expect((await release({ projectDir: source, ...config }, { writeExports: true })).diagnostics).toEqual([]);
  const tarball = path.join(source, npm(['pack', '--silent'], source).trim());

  const { messages } = await publint({ pack: { tarball: new Uint8Array(fs.readFileSync(tarball)).buffer } });
  expect(messages).toEqual([]);
  const types = await node([
    installed('@arethetypeswrong/cli/dist/index.js'),
    tarball,
    '--no-definitely-typed',
  ]);
  expect(types.status, types.stdout).toBe(0);

  const user = project({ 'package.json': { name: 'user' } });
  // The dependencies are at hand as folders, so npm needs no registry.
  const local = Object.keys(dependencies)
    .filter((each) => each !== 'lwc')
    .map((each) => installed(each));
  npm(
    ['install', '--offline', '--legacy-peer-deps', '--ignore-scripts', '--silent', tarball, ...local],
    user,
  );
  const { name: packageName } = JSON.parse(fs.readFileSync(path.join(source, 'package.json'), 'utf8'));
  const dist = path.join(user, 'node_modules', packageName, 'dist');
  return { user, dist, files: contentsOf(dist) };
}

test('a plain TypeScript library works in every format', async () => {
  const { user, dist, files } = await releaseAndInstall(
    'tide-tables',
    { 'fastest-levenshtein': 'fastest-levenshtein' },
    { library: { declarationMap: true } },
  );
  const use = (library) =>
    `new ${library}.default([{ name: 'Dover', highWater: 6 }, { name: 'Oban', highWater: 4 }]).highWater('Dovr', ${library}.Unit.Centimetres)`;
  const typed = `import TideTable, { type Port } from '@harbour/tide-tables';\nimport { Unit } from '@harbour/tide-tables/units';
    const ports: Port[] = [];\nexport const height: number = new TideTable(ports).highWater('a', Unit.Metres);\n// @ts-expect-error\nnew TideTable([{ name: 1 }]);`;
  writeFiles(user, {
    'a.mjs': `import * as a from '@harbour/tide-tables'; import { Unit } from '@harbour/tide-tables/units'; console.log(${use('a')}, Unit === a.Unit);`,
    'a.cjs': `const a = require('@harbour/tide-tables'); console.log(${use('a')}, require('@harbour/tide-tables/units').Unit === a.Unit);`,
    'typed.mts': typed,
    'typed.cts': typed,
    ...appShowing(use('a'), `import * as a from '@harbour/tide-tables';`),
  });
  for (const script of ['a.mjs', 'a.cjs'])
    expect(await node([script], { cwd: user })).toMatchObject({ stdout: '600 true\n' });
  expect(
    await node(
      [
        installed('typescript7/bin/tsc'),
        '--strict',
        '--noEmit',
        '--module',
        'node16',
        'typed.mts',
        'typed.cts',
      ],
      { cwd: user },
    ),
  ).toMatchObject({ status: 0, stdout: '' });
  expect(await shownBy(await buildCleanly(user))).toBe(600);

  for (const name of ['index.iife.js', 'index.iife.min.js', 'index.umd.js', 'index.umd.min.js']) {
    expect(await (await openScripts(files[name])).evaluate(use('TideTables'))).toBe(600);
  }
  const page = await visit(
    await host({
      '/index.html': '<script src="require.js"></script>',
      '/require.js': REQUIRE_JS,
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`/${name}`, text])),
    }),
  );
  await page.evaluate(`define('fastest-levenshtein', [], () => ({ closest: () => 'Dover' }))`);
  for (const id of ['index.amd', 'index.amd.min'])
    expect(await page.evaluate(`new Promise((done) => require(['${id}'], (a) => done(${use('a')})))`)).toBe(
      600,
    );

  expect(
    Object.entries(files).filter(([name, text]) => /\.d\.c?ts$/.test(name) && text.includes('@internal')),
  ).toEqual([]);
  expect(files['index.js']).toContain(`from 'fastest-levenshtein'`);
  expect(Object.values(files).join()).not.toContain(`'lwc'`);
  for (const name of ['index.min.js', 'index.iife.min.js', 'types/src/index.d.cts']) {
    const lines = files[name].slice(0, files[name].indexOf('highWater(')).split('\n');
    const original = originalPositionFor(new TraceMap(files[`${name}.map`]), {
      line: lines.length,
      column: lines.at(-1).length,
    });
    expect([path.resolve(dist, path.dirname(name), original.source), original.line]).toEqual([
      path.join(dist, '..', 'src', 'index.ts'),
      12,
    ]);
  }
}, 180_000);

test.each(['lwc', 'lwc8'])(
  'an LWC library works as modules and as custom elements, with %s',
  async (lwc) => {
    const { user, files } = await releaseAndInstall('signal-flags', { lwc });
    const lettersOn = (page) => page.locator('flags-pennant b').allTextContents();

    const markup = '<flags-pennant letter="Q"></flags-pennant><flags-board signal-word="ok"></flags-board>';
    const page = await visit(
      await host({
        '/index.html': `<!doctype html><meta charset="utf-8">${markup}<script src="a.js"></script>${markup}`,
        '/a.js': files['es/elements.iife.min.js'],
      }),
    );
    await expect.poll(() => lettersOn(page)).toEqual(['Q', 'O', 'K', 'Q', 'O', 'K']);
    await page.evaluate(
      `document.body.replaceChildren(document.querySelector('flags-board'), Object.assign(document.createElement('flags-pennant'), { letter: 'Z' }))`,
    );
    await page.evaluate(`document.querySelector('flags-board').setAttribute('signal-word', 'a')`);
    await expect.poll(() => lettersOn(page)).toEqual(['A', 'Z']);
    expect([await page.locator('h2').textContent(), await styleOf(page, 'b >> nth=1'), page.errors]).toEqual([
      'Señal',
      'rgb(200, 16, 46)',
      [],
    ]);
    if (lwc === 'lwc8') return;

    const loaded = await openScripts(
      REQUIRE_JS,
      await engineScript(),
      files['elements.amd.js'].replace('define(', `define('elements', `),
      files['index.amd.js'].replace('define(', `define('index.amd', `),
    );
    await loaded.evaluate(
      `new Promise((done) => require(['elements'], done)).then(() => (document.body.innerHTML = '${markup}'))`,
    );
    await expect.poll(() => lettersOn(loaded)).toEqual(['Q', 'O', 'K']);
    const require = createRequire(path.join(user, 'a.js'));
    expect(require('signal-flags').spell('a')).toEqual([{ letter: 'A', position: 0 }]);
    expect(
      (
        await node(
          [
            '--input-type=module',
            '-e',
            `import { spell } from 'signal-flags'; console.log(spell('a')[0].letter)`,
          ],
          { cwd: user },
        )
      ).stdout,
    ).toBe('A\n');

    writeFiles(user, {
      'lwc.config.json': { modules: [{ npm: 'signal-flags' }] },
      'src/modules/x/app/app.js': component(),
      'src/modules/x/app/app.html': '<template><flags-board signal-word="hi"></flags-board></template>',
    });
    const application = await openBuild(await buildCleanly(user));
    await application.getByText('Signal').waitFor();
    expect([await lettersOn(application), await styleOf(application, 'b >> nth=0')]).toEqual([
      ['H', 'I'],
      'rgb(200, 16, 46)',
    ]);
    const [{ rollup }, { default: official }] = await Promise.all([
      import('rollup'),
      import('@lwc/rollup-plugin'),
    ]);
    const bundle = await rollup({
      input: path.join(user, 'src/modules/x/app/app.js'),
      external: ['lwc'],
      plugins: [official({ defaultModules: [] })],
    });
    expect((await bundle.generate({})).output[0].imports).toEqual(['lwc']);

    expect(JSON.parse(files['custom-elements.json']).modules[0].declarations[0]).toMatchObject({
      tagName: 'flags-board',
      description: 'Spells a word in signal flags.',
      members: [
        { kind: 'field', name: 'signalWord', description: 'The word to spell.' },
        { kind: 'method', name: 'lower' },
      ],
      attributes: [{ name: 'signal-word', fieldName: 'signalWord' }],
      slots: [{ name: 'note' }],
      events: [{ name: 'lowered' }],
    });
  },
  180_000,
);
