import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { visit } from '../support/browser.js';
import { component, fixture, node, project, quayside, runCommonJs } from '../support/project.js';

test('the example compiles to a file, and its page works', async () => {
  const folder = project();
  fs.cpSync(fixture('counter'), folder, { recursive: true });
  const out = path.join('dist', 'main.js');
  const run = await quayside(
    ['compile', 'example/main', '--format', 'iife', '--no-external', '--mode', 'prod', '--out', out],
    folder,
  );
  expect(run).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining(out) });
  const page = await visit(pathToFileURL(path.join(folder, 'index.html')).href);
  await page.getByText('Count: 0').click();
  await page.getByText('Count: 1').waitFor();
});

test('flags reach compile(), and the bundle goes to standard output', async () => {
  const folder = project({
    'src/modules/x/main/main.js': `import a from 'y/a'; import b from 'z/b'; export const all = [a, b, FLAG, process.env.REGION];`,
  });
  const flags = [
    '-f',
    'cjs',
    '--exclude',
    '{y,w}/*',
    '--external',
    'z/b',
    '--define',
    'FLAG=1+1',
    '--env',
    'REGION=a=b',
  ];
  const { stdout, stderr } = await quayside(['compile', 'x/main', folder, ...flags]);
  expect(stderr).toBe('');
  expect(runCommonJs(stdout, { 'y/a': 'a', 'z/b': 'b' }).all).toEqual(['a', 'b', 2, 'a=b']);
});

test("a script's source map is written beside the bundle, and Node follows it", async () => {
  const folder = project({ 'src/tool.js': `const why = 'on purpose';\n\n   throw Error(why);` });
  await quayside(
    ['compile', 'src/tool.js', '-f', 'cjs', '--minify', '--sourcemap', '-o', 'out/deep/tool.cjs'],
    folder,
  );
  const { stderr } = await node(['--enable-source-maps', 'out/deep/tool.cjs'], { cwd: folder });
  expect(stderr).toContain(`${path.join(folder, 'src', 'tool.js')}:3:10`);
});

test('a failed build shows a code frame, exits with 1 and keeps the old output', async () => {
  const folder = project({ 'x/main/main.js': component('\n  @api onward;'), 'out.js': 'old' });
  const { status, stderr } = await quayside(['compile', 'x/main', '-o', 'out.js'], folder);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error LWC1108 {2}Invalid property name/);
  expect(stderr).toContain(`  ${path.join('x', 'main', 'main.js')}:3:3\n  3 |   @api onward; }\n    |   ^\n`);
  expect(fs.readFileSync(path.join(folder, 'out.js'), 'utf8')).toBe('old');
});

test('--json prints the whole output, also when it cannot be written', async () => {
  const folder = project({ 'a.js': 'export default 1;' });
  expect(JSON.parse((await quayside(['compile', 'a.js', '--json'], folder)).stdout)).toMatchObject({
    success: true,
    diagnostics: [],
  });
  const { status, stdout } = await quayside(['compile', 'a.js', '--json', '-o', 'a.js/b.js'], folder);
  expect([status, JSON.parse(stdout).diagnostics[0].code]).toEqual([1, 2407]);
});

test.each([
  [[], 2],
  [['compile'], 2],
  [['compyle', 'x/a'], 2],
  [['compile', 'x/a', '--format', 'system'], 2],
  [['compile', 'x/a', '--define', 'A'], 2],
  [['compile', 'x/a', '--target', 'es1'], 2],
  [['compile', 'x/a', 'no-such-folder'], 2],
  [['compile', '--help'], 0],
  [['--version'], 0],
])('%j exits with %i', async (args, expected) => {
  const { status, stdout, stderr } = await quayside(args, project());
  expect(status).toBe(expected);
  expect(expected === 0 ? stdout : stderr).not.toBe('');
});
