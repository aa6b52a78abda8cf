import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { appShowing, contentsOf } from '../support/app.js';
import { eventually, serveProject } from '../support/dev.js';
import { places, project, quayside, ROOT } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

function point(link, target) {
  fs.rmSync(link, { force: true });
  fs.symlinkSync(target, link);
}

/** Starts a command in watch mode, and gives a function that reads all of its output. */
function watching(command, folder) {
  const child = spawn(process.execPath, [path.join(ROOT, 'dist', 'cli.js'), command, '--watch'], {
    cwd: folder,
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  onTestFinished(() => child.kill() && exited);
  return () => Object.values(contentsOf(path.join(folder, 'dist'))).join();
}

const pageOf =
  ({ url }) =>
  async () =>
    (await fetch(url, { headers: { accept: 'text/html' } })).text();

test.each([
  ['build', appShowing('[word, WORD]', `import word from '../../../word.js';`)],
  ['release', { 'src/index.js': `import word from './word.js'; export default [word, WORD];` }],
])('%s --watch follows a link and what the config imports', async (command, files) => {
  const outside = project({ 'a.js': `export default 'link-1';`, 'b/b.js': `export default 'link-3';` });
  const folder = project({
    ...files,
    'package.json': { name: 'demo', version: '1.0.0', type: 'module' },
    'quayside.config.js': `import word from './word.js'; export default { compilerConfig: { define: { WORD: JSON.stringify(word) } } };`,
    'word.js': `export default 'config-1';`,
  });
  point(path.join(folder, 'src/word.js'), path.join(outside, 'a.js'));
  const output = watching(command, folder);
  await eventually(output).toContain('link-1');
  writeFiles(outside, { 'a.js': `export default 'link-2';` });
  await eventually(output).toContain('link-2');
  point(path.join(folder, 'src/word.js'), path.join(outside, 'b/b.js'));
  await eventually(output).toContain('link-3');
  writeFiles(outside, { 'b/b.js': `export default 'link-4';` });
  await eventually(output).toContain('link-4');
  writeFiles(folder, { 'word.js': `export default 'config-2';` });
  await eventually(output).toContain('config-2');
});

test('dev follows a chain of links, and a target that goes and comes back', async () => {
  const html = (title) => `<!doctype html><html><head><title>${title}</title></head><body></body></html>`;
  const outside = project({ 'a/page.html': html('one'), 'b/page.html': html('three') });
  const folder = project(appShowing('1'));
  point(path.join(outside, 'current'), 'a');
  point(path.join(outside, 'page.html'), path.join('current', 'page.html'));
  point(path.join(folder, 'src/index.html'), path.join(outside, 'page.html'));
  const page = pageOf(await serveProject(folder));
  expect(await page()).toContain('<title>one');
  writeFiles(outside, { 'a/page.html': html('two') });
  await eventually(page).toContain('<title>two');
  point(path.join(outside, 'current'), 'b');
  await eventually(page).toContain('<title>three');
  fs.renameSync(path.join(outside, 'b'), path.join(outside, 'moved'));
  await eventually(page).not.toContain('<title>three');
  writeFiles(outside, { 'b/page.html': html('four') });
  await eventually(page).toContain('<title>four');
});

test("dev follows a config's imports of every kind, and runs a package once", async () => {
  const sources = (n) => ({
    'config/a.mjs': `import b from './b'; export default await Promise.resolve('a${n}' + b);`,
    'config/b.ts': `import c from './c.cjs'; export default ('b${n}' as string) + c;`,
    'config/c.cjs': `with ({}) module.exports = 'c${n}' + require('./d').d + require('./e.json').e;`,
    'config/d.js': `exports.d = 'd${n}';`,
    'config/e.json': { e: `e${n}` },
    'config/f.json': { f: `f${n}` },
  });
  const dev = await serveProject({
    ...appShowing('1'),
    ...sources(1),
    'node_modules/counter/index.js': 'let loads = 0; module.exports = () => ++loads;',
    'quayside.config.mjs': `import { createRequire } from 'node:module';
      import count from 'counter';
      import a from './config/a.mjs';
      const { f } = createRequire(import.meta.url)('./config/f.json');
      export default { app: { styles: ['https://styles.test/' + a + f + '/' + (count() > 1)] } };`,
  });
  const page = pageOf(dev);
  let expected = 'a1b1c1d1e1f1';
  expect(await page()).toContain(`${expected}/false`);
  for (const [file, source] of Object.entries(sources(2))) {
    dev.save({ [file]: source });
    expected = expected.replace('1', '2');
    await eventually(page).toContain(`${expected}/true`);
  }

  dev.save({ 'config/d.js': `\nthrow new Error('no');` });
  await eventually(() => places(dev, dev.projectDir).join()).toMatch(/ config\/d\.js:2:7$/);
  dev.save({ 'config/d.js': `exports.d = require('./later/g');` });
  await eventually(() => dev.diagnostics[0].message).toContain('./later/g');
  dev.save({ 'config/later/g.js': `module.exports = 'g1';`, 'config/h.js': `module.exports = 'h1';` });
  await eventually(page).toContain('c2g1');
  point(path.join(dev.projectDir, 'config/later/g.js'), path.join('..', 'h.js'));
  await eventually(page).toContain('c2h1');
  dev.save({ 'config/i.js': `module.exports = 'i1';` });
  point(path.join(dev.projectDir, 'config/later/g.js'), path.join('..', 'i.js'));
  await eventually(page).toContain('c2i1');
});

test.each([
  ['{}', 0],
  ['{ mode: 7 }', 1],
])('a timer in the config %s does not keep a build alive', async (config, status) => {
  const folder = project({
    ...appShowing('1'),
    'quayside.config.mjs': `setInterval(() => {}, 100); export default ${config};`,
  });
  expect((await quayside(['build'], folder, { timeout: 20_000, killSignal: 'SIGKILL' })).status).toBe(status);
});
