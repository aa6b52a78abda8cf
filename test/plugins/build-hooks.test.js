import { spawn } from 'node:child_process';
import path from 'node:path';
import { parse } from 'acorn';
import { expect, onTestFinished, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, shownBy } from '../support/app.js';
import { withPlugins } from '../support/plugins.js';
import { component, project, quayside, ROOT } from '../support/project.js';

const FILES = {
  ...appShowing('answer', `import { answer } from './answer.ts'; import 'x/item';`),
  'src/modules/x/app/answer.ts': 'export const answer: number = 42;',
  'src/modules/x/app/app.css': 'output { color: rebeccapurple }',
  'src/modules/x/item/item.js': component('@api value;'),
};

function parsing(seen = {}) {
  return {
    name: 'parsing',
    transform(code, id) {
      parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
      seen[path.basename(id)] = code;
    },
  };
}

test('a plugin that fails on what is not yet JavaScript is told how to run later', async () => {
  const { diagnostics } = await buildProject(FILES, withPlugins([parsing()]));
  const told = diagnostics.filter(({ hint }) => hint?.includes("{ ...plugin, enforce: 'post' }"));
  expect(told.map(({ filename }) => path.basename(filename))).toEqual([
    'answer.ts',
    'app.css',
    'app.html',
    'item.js',
  ]);
});

test("with `enforce: 'post'` it sees compiled JavaScript, with real bodies", async () => {
  const seen = {};
  const result = await buildCleanly(FILES, withPlugins([{ ...parsing(seen), enforce: 'post' }]));
  expect(await shownBy(result)).toBe(42);
  expect(seen['app.css']).toContain('rebeccapurple');
  expect(seen['app.html']).toContain('<output');
  expect(seen['item.js']).toContain('registerDecorators');
});

test('a plugin that is named by its path takes `enforce` too', async () => {
  const files = {
    ...FILES,
    'plugin.mjs': `export default { name: 'more', transform(code) { this.parse(code); return code.replace('answer = 42', 'answer = 43'); } };`,
  };
  const result = await buildCleanly(files, withPlugins([{ plugin: './plugin.mjs', enforce: 'post' }]));
  expect(await shownBy(result)).toBe(43);
});

test('`this.load`, `moduleParsed` and `getModuleInfo` give real code, also of CommonJS', async () => {
  const files = {
    ...appShowing('old.value', `import old from 'old';`),
    'src/modules/x/app/app.css': 'output { color: rebeccapurple }',
    'node_modules/old/package.json': { name: 'old' },
    'node_modules/old/index.js': `exports.value = require('./value.js');`,
    'node_modules/old/value.js': 'module.exports = 3;',
  };
  const [loaded, parsed, atEnd] = [[], [], []];
  const plugin = {
    name: 'loading',
    async resolveId(specifier, importer, options) {
      if (specifier !== 'old' && !specifier.endsWith('.html')) return null;
      const resolved = await this.resolve(specifier, importer, options);
      loaded.push((await this.load(resolved)).code);
      return resolved;
    },
    moduleParsed: ({ code }) => void parsed.push(code),
    buildEnd() {
      for (const id of this.getModuleIds()) atEnd.push(this.getModuleInfo(id).code);
    },
  };
  expect(await shownBy(await buildCleanly(files, withPlugins([plugin])))).toBe(3);
  expect(loaded.join()).toContain('<output');
  for (const codes of [parsed, atEnd]) expect(codes.join()).toContain('rebeccapurple');
});

test('`meta.watchMode` is true under --watch only, where `watchChange` gets a warning', async () => {
  const folder = project({
    ...appShowing('1'),
    'quayside.config.mjs': `const say = (hook) => function () { console.log(hook + '=' + this.meta.watchMode); };
      export default { compilerConfig: { plugins: [{ name: 'say', options: say('options'), closeBundle: say('close'), watchChange() {} }] } };`,
  });
  expect((await quayside(['build'], folder)).stdout).toMatch(/options=false.*close=false/s);
  const child = spawn(process.execPath, [path.join(ROOT, 'dist/cli.js'), 'build', '--watch'], {
    cwd: folder,
  });
  onTestFinished(() => child.kill());
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  await expect.poll(() => said, { timeout: 20_000 }).toContain('QS2416');
  expect(said).toMatch(/options=true.*close=true/s);
});
