import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { appShowing, contentsOf } from '../support/app.js';
import { visit } from '../support/browser.js';
import { project, quayside, ROOT } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const files = {
  ...appShowing('text', `import text from '@salesforce/label/a.b';`),
  'labels/en.json': { a: { b: 'one' } },
  'labels/es.json': { a: { b: 'uno' } },
  'public/.env': 'SECRET=1',
};

function start(args, cwd) {
  const child = spawn(process.execPath, [path.join(ROOT, 'dist', 'cli.js'), ...args], { cwd });
  onTestFinished(() => child.kill());
  return child;
}

test('build prints a table and says how to preview; preview serves that build and nothing else', async () => {
  const folder = project(files);
  const { status, stdout, stderr } = await quayside(['build', '--base-path', '/shop'], folder);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^js\/lwc\.\w+\.js +[\d.]+ kB +[\d.]+ kB$/m);
  expect(stdout).toContain('npx quayside preview');

  writeFiles(folder, { 'dist/notes.txt': 'not from the build' });
  const [url] = /http\S+/.exec(await once(start(['preview', '--port', '0'], folder).stdout, 'data'));
  expect(await (await visit(`${url}es/some/client/route`)).locator('output').textContent()).toBe('"uno"');
  const statusOf = (target, headers) =>
    new Promise((resolve) =>
      http.get({ host: '127.0.0.1', port: new URL(url).port, path: target, headers }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
  expect([
    await statusOf('/shop/'),
    await statusOf('/'),
    await statusOf('/shop/', { host: 'other.example' }),
  ]).toEqual([200, 302, 403]);
  for (const target of [
    '/shop/.env',
    '/shop/notes.txt',
    '/shop/../labels/en.json',
    '/shop/%2e%2e%2flabels/en.json',
    '/shop/%',
    '/shop/js/gone.js',
    '/index.html',
  ]) {
    expect([target, await statusOf(target)]).toEqual([target, 404]);
  }
});

test('the flags reach the build', async () => {
  const folder = project({ ...files, 'src/modules/y/other/other.js': files['src/modules/x/app/app.js'] });
  const flags = [
    '--out',
    'site',
    '--mode',
    'dev',
    '--format',
    'amd',
    '--locales',
    'es',
    '--root',
    'y/other',
    '--sourcemap',
    '--json',
  ];
  const { manifest } = JSON.parse((await quayside(['build', folder, ...flags], folder)).stdout);
  expect(manifest).toMatchObject({
    version: 1,
    mode: 'dev',
    format: 'amd',
    pivots: [{ pivot: { locale: 'es' }, page: 'es/index.html' }],
  });
  expect(Object.keys(contentsOf(path.join(folder, 'site'))).join()).toMatch(/y-other\.\w+\.js\.map/);
});

test.each([
  [['build', '--locales', 'fr', '--strict-labels'], 1, 'QS2602'],
  [['build', '--root', 'x/ap'], 1, 'Did you mean "x/app"?'],
  [['build', '--locales', 'not a locale'], 2, 'is not a locale'],
  [['preview'], 1, 'quayside build'],
])('%j exits with %i', async (args, expected, words) => {
  expect(await quayside(args, project(files))).toMatchObject({
    status: expected,
    stderr: expect.stringContaining(words),
  });
});

test.skipIf(process.platform === 'win32')('Ctrl-C ends a build, and shuts its services down', async () => {
  const config = `let timer; export default { services: [{
    getPlugin: () => ({ buildStart: () => new Promise(() => { timer = setInterval(() => {}, 1000); console.log('started'); }) }),
    shutdown() { clearInterval(timer); console.log('shut down'); },
  }] };`;
  const child = start(['build'], project({ ...files, 'quayside.config.js': config }));
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  const [[said], [status]] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')]);
  expect([String(said), status]).toEqual(['shut down\n', 1]);
});
