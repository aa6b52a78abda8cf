import path from 'node:path';
import { build } from 'quayside';
import { expect, test } from 'vitest';
import { install, node, places, project, quayside } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const app = (label, use) => `import { LightningElement } from 'lwc';
import text from '@salesforce/label/${label}';
import dir from '@salesforce/i18n/dir';
import Card, { type Size } from 'x/card';
import { anything } from 'x/plain';
import template from './app.html';
import look from './app.css';
export default class App extends LightningElement {
  static stylesheets = [look];
  render() { return template; }
  size: Size = ${use};
  card?: Card;
  text = text.trim() + dir.trim() + anything;
}`;
const FILES = {
  'package.json': { name: 'typed' },
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      target: 'es2022',
      module: 'esnext',
      moduleResolution: 'bundler',
      noEmit: true,
      skipLibCheck: true,
      types: [],
    },
    include: ['src'],
  },
  'labels/en.json': { a: { title: 'Title' } },
  'src/modules/x/app/app.ts': app('a.title', `'small'`),
  'src/modules/x/app/app.html': '<template></template>',
  'src/modules/x/app/app.css': '',
  'src/modules/x/card/card.ts': `import { LightningElement, api } from 'lwc';\nexport type Size = 'small' | 'large';\nexport default class Card extends LightningElement { @api size?: Size; }`,
  'src/modules/x/plain/plain.js': 'export const anything = 1;',
};

test.each(['typescript5', 'typescript', 'typescript7'])(
  '%s reports what tsc does, with no paths written by hand',
  async (version) => {
    const projectDir = install(project(FILES), { typescript: version });
    const checked = () => build({ projectDir, typescript: { check: true } });
    const tsc = async () =>
      (
        await node([path.join(projectDir, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'], {
          cwd: projectDir,
        })
      ).stdout;
    expect((await checked()).diagnostics).toEqual([]);

    writeFiles(projectDir, {
      'src/modules/x/app/app.ts': app('a.title', `'huge'`),
      'src/unimported.ts': `import text from '@salesforce/label/a.titel';\nexport type T = typeof text;`,
    });
    const result = await checked();
    expect(result.success).toBe(false);
    expect(places(result, projectDir)).toEqual([
      '2322 src/modules/x/app/app.ts:11:3',
      '2307 src/unimported.ts:1:18',
    ]);
    expect((await tsc()).match(/TS\d+: .*/g)).toEqual(result.diagnostics.map(({ message }) => message));
  },
  120_000,
);

test('a build checks only with --check, and abortOnError: false makes warnings', async () => {
  const folder = install(project({ ...FILES, 'src/wrong.ts': 'export const a: string = 1;' }), {
    typescript: 'typescript7',
  });
  expect((await quayside(['build'], folder)).status).toBe(0);
  expect(await quayside(['build', '--check'], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error TS2322 {2}Type 'number'/),
  });
  expect(await build({ projectDir: folder, typescript: { check: true, abortOnError: false } })).toMatchObject(
    { success: true, diagnostics: [{ code: 2322, level: 2 }] },
  );
});

test('references, the override and a missing tsconfig are all checked', async () => {
  const { 'tsconfig.json': config, ...others } = FILES;
  const files = { ...others, 'src/modules/x/loose/loose.ts': 'export const a = (b) => b;' };
  const codesWith = async (configs, typescript) => {
    const projectDir = install(project({ ...files, ...configs }), { typescript: 'typescript7' });
    return (await build({ projectDir, typescript: { check: true, ...typescript } })).diagnostics.map(
      ({ code }) => code,
    );
  };
  expect(await codesWith({})).toEqual([7006]);
  expect(
    await codesWith({
      'tsconfig.json': { files: [], references: [{ path: './app.json' }] },
      'app.json': config,
    }),
  ).toEqual([7006]);
  expect(
    await codesWith(
      { 'tsconfig.json': config },
      { tsconfigOverride: { compilerOptions: { noImplicitAny: false } } },
    ),
  ).toEqual([]);
});

test('checking without TypeScript says so', async () => {
  expect(places(await build({ projectDir: project(FILES), typescript: { check: true } }))).toEqual(['3002']);
});
