import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { buildCleanly, openBuild } from '../support/app.js';
import { install, link, node, project, quayside, ROOT } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
const PAGES = [
  'README.md',
  'ARCHITECTURE.md',
  ...fs
    .readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const samplesIn = (language) =>
  PAGES.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => [
      page,
      code,
    ]),
  );

/** What `init` writes, and the files that the samples name. */
async function sampleProject() {
  const folder = project({
    'card.css': 'p{}',
    'card.html': '<p></p>',
    'card.js': `a = '__MARKUP__'`,
    'components.html': '<dom-module id="x-a"></dom-module>',
    'src/elements/a.js': '',
    'src/index.js': 'export const a = 1;',
    'src/theme.js': '',
    'force-app/main/default/lwc/a/a.js': '',
    'dist/a.html': 'SCRIPT_HASHES',
  });
  expect((await quayside(['init'], folder)).status).toBe(0);
  link(ROOT, path.join(folder, 'node_modules', 'quayside'));
  return install(
    folder,
    Object.fromEntries(
      ['gulp', 'express', 'fastify', 'lightning-base-components'].map((name) => [name, name]),
    ),
  );
}
const buildIn = async (folder) =>
  expect(await quayside(['build', '--mode', 'dev'], folder)).toMatchObject({ status: 0 });

test('init writes an application that works and fits the schema, and replaces nothing', async () => {
  const folder = await sampleProject();
  const page = await openBuild(await buildCleanly(folder), 'es/');
  await page.getByText('Contar: 0').click();
  await page.getByText('Contar: 1').waitFor();
  expect(await quayside(['init'], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('exists already'),
  });

  const config = JSON.parse(fs.readFileSync(path.join(folder, 'quayside.config.json'), 'utf8'));
  const fits = new Ajv({ strict: false }).compile(
    JSON.parse(fs.readFileSync(path.join(folder, config.$schema), 'utf8')),
  );
  expect([config, { mode: 'fast' }, { app: { root: 'x/app' } }].map((each) => fits(each))).toEqual([
    true,
    false,
    false,
  ]);
});

test.each(samplesIn('js'))('a script in %s runs', async (_, code) => {
  const folder = await sampleProject();
  const isConfig = code.includes('export default') && !code.includes('await');
  const ending = `if (typeof success === 'boolean' && !success) throw new Error('failed');
    if (typeof policy === 'function') await new Promise((done) => policy().on('finish', done));
    if (typeof resource === 'object') resource.json.locale.trim();`;
  writeFiles(
    folder,
    isConfig ? { 'quayside.config.mjs': code } : { 'sample.mjs': `${code}\n${ending}\nprocess.exit();` },
  );
  if (isConfig) await buildIn(folder);
  else expect(await node(['sample.mjs'], { cwd: folder })).toMatchObject({ status: 0, stderr: '' });
});

test.each(samplesIn('json'))('a config in %s builds', async (_, code) => {
  const folder = await sampleProject();
  writeFiles(folder, { [code.includes('"modules"') ? 'lwc.config.json' : 'quayside.config.json']: code });
  await buildIn(folder);
});

test("the docs' commands run", async () => {
  const folder = await sampleProject();
  const commands = samplesIn('sh').flatMap(([, code]) =>
    [...code.matchAll(/^npx quayside ([^#\n]*)/gm)].map(([, line]) => line.trim().split(' ')),
  );
  expect(commands.map(([name]) => name)).toEqual(['init', 'dev', 'build', 'preview', 'release']);
  // The servers do not end, and have tests of their own.
  for (const args of commands.filter(([name]) => name === 'build' || name === 'release'))
    expect((await quayside(args, folder)).status).toBe(0);
});

test('every link in the docs leads somewhere, and ARCHITECTURE.md has every folder', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)]
      .filter(([, name, anchor]) => {
        const target = name ? path.join(path.dirname(page), name) : page;
        return !fs.existsSync(path.join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([text]) => page + text),
  );
  expect(broken).toEqual([]);
  const listed = new Set([...read('ARCHITECTURE.md').matchAll(/`src\/([\w.-]+)`/g)].map(([, name]) => name));
  expect([...listed].toSorted()).toEqual(fs.readdirSync(path.join(ROOT, 'src')).toSorted());
});
