import fs from 'node:fs';
import path from 'node:path';
import { release } from 'quayside';
import { compileHtmlImports } from 'quayside/html-imports';
import { build as buildParts } from 'quayside/parts';
import { expect, test } from 'vitest';
import { appShowing, contentsOf } from '../support/app.js';
import { install, link, places, project, quayside } from '../support/project.js';

const sourcesOf = (folder) =>
  Object.entries(contentsOf(folder)).filter(([name]) => !/^(?:node_modules|dist)\//.test(name));

test.each([
  ['compile x/app -o src/modules/x/app/app.html', 'QS3206'],
  ['compile ./lib/index.js -o lib/index.js', 'QS3206'],
  ['analyze -o src/modules/x/app/app.js', 'QS3206'],
  ['build --mode dev -o lib', 'QS2801'],
  ['release -o lib', 'QS2801'],
])('"%s" is refused, also with a warm cache', async (command, code) => {
  const folder = project({
    ...appShowing('a', `import { a } from '../../../../lib/index.js';`),
    'package.json': { type: 'module' },
    'src/index.js': `export { a } from '../lib/index.js';`,
    'lib/index.js': 'export const a = 1;',
    'public/index.js': '',
  });
  const args = command.split(' ');
  if (args[0] === 'build') expect((await quayside(args.slice(0, -2), folder)).status).toBe(0);
  const before = sourcesOf(folder);
  expect(await quayside(args, folder)).toMatchObject({ status: 1, stderr: expect.stringContaining(code) });
  expect(sourcesOf(folder)).toEqual(before);
});

test('an output folder that holds imported declarations is refused', async () => {
  const projectDir = project({
    'src/index.ts': `export type { A } from '../types/index.js';\nexport const a = 1;`,
    'package.json': { type: 'module' },
    'types/index.d.ts': 'export type A = 1;',
  });
  install(projectDir, { typescript: 'typescript7' });
  expect(places(await release({ projectDir, buildDir: 'types' }, { writeExports: true }))).toEqual(['2801']);
});

test("another tool's file in the output folder can be imported", async () => {
  const projectDir = project({
    'src/index.js': `export { a } from '../dist/wasm/a.js';`,
    'dist/wasm/a.js': 'export const a = 1;',
  });
  expect(places(await release({ projectDir }))).toEqual([]);
});

test.each([{}, { node_modules: 'no folder can be made here' }])(
  'a file that Quayside did not write is kept before it is replaced: %o',
  async (more) => {
    const projectDir = project({
      'src/index.js': 'export const a = 1;',
      'dist/index.cjs': 'my work',
      ...more,
    });
    const first = await release({ projectDir });
    expect([first.success, places(first, projectDir)]).toEqual([true, ['2803 dist']]);
    expect(contentsOf(/in (.*)\.$/.exec(first.diagnostics[0].hint)[1])).toEqual({ 'index.cjs': 'my work' });
    fs.writeFileSync(path.join(projectDir, 'src/index.js'), 'export const a = 2;');
    expect(places(await release({ projectDir }))).toEqual([]);
  },
);

test.each([
  ['entries that differ in letter case', { library: { entries: { './a': 'a.js', './A': 'b.js' } } }],
  [
    'an entry that is named like a minified file',
    { library: { entries: { './a': 'a.js', './a.min': 'b.js' } } },
  ],
  ['packages with one output folder', { buildDir: '../../out' }],
])('a release refuses %s', async (_, config) => {
  const projectDir = project({
    'package.json': { workspaces: ['packages/*'] },
    'a.js': 'export const a = 1;',
    'b.js': 'export const b = 1;',
    ...Object.fromEntries(
      ['a', 'b'].flatMap((name) => [
        [`packages/${name}/package.json`, { name }],
        [`packages/${name}/src/index.js`, 'export const a = 1;'],
      ]),
    ),
  });
  const before = sourcesOf(projectDir);
  const { diagnostics } = await release({ projectDir, ...config });
  expect([...new Set(diagnostics.filter(({ level }) => level < 2).map(({ code }) => code))]).toEqual([2802]);
  expect(sourcesOf(projectDir)).toEqual(before);
});

test('a misspelt option of a release is pointed out', async () => {
  const { diagnostics } = await release(
    { projectDir: project({ 'src/index.js': 'export const a = 1;' }) },
    { dryrun: true },
  );
  expect(diagnostics).toMatchObject([{ code: 2102, hint: expect.stringContaining('"dryRun"') }]);
});

test('parts and HTML imports replace nothing that they have read', async () => {
  const base = project({
    's/a.css': '@import "../o/a.css";',
    'o/a.css': 'p{top:0}',
    'a.html': '<script>a()</script>',
    'components.js': 'module.exports = {};',
  });
  const before = contentsOf(base);
  await expect(
    buildParts(path.join(base, 'o'), { cssPath: path.join(base, 's/a.css') }),
  ).rejects.toMatchObject({ code: 3206 });
  await expect(
    compileHtmlImports({ base, files: ['a.html'], rc: 'components.js', force: true }),
  ).rejects.toMatchObject({ code: 3206 });
  expect(contentsOf(base)).toEqual(before);
});

test('HTML imports write all of their files or none', async () => {
  const base = project({
    'a.html': '<script>a()</script>',
    'components.html': 'old',
    'components.js/in the way': '',
  });
  const before = contentsOf(base);
  await expect(compileHtmlImports({ base, files: ['a.html'], force: true })).rejects.toMatchObject({
    code: 2407,
  });
  expect(contentsOf(base)).toEqual(before);
});

test.skipIf(process.platform === 'win32')('an output file that is a link stays one', async () => {
  const folder = project({ 'a.js': 'export const a = 1;', 'real.js': '' });
  link(path.join(folder, 'real.js'), path.join(folder, 'out.js'));
  await quayside(['compile', './a.js', '-o', 'out.js'], folder);
  expect(fs.readFileSync(path.join(folder, 'real.js'), 'utf8')).toContain('const a = 1');
});
