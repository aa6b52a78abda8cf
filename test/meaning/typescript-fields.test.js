import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { mount } from '../support/browser.js';
import { exportsOf, install, project, runCommonJs } from '../support/project.js';

const BASE = `export class Base { set sides(value: number) { Object.assign(this, { set: value }); }
  constructor(data: object) { Object.assign(this, data); } }`;
const USER = `class User extends Base { name!: string; age?: number; declare role: string; static made: number;
  readonly shown = String(this.name); #own = this.shown; own = this.#own; sides = 4; }
export const seen = JSON.stringify([Object.entries(new User({ name: 'Ann', role: 'pilot' })), Object.keys(User)]);`;

test.each([
  ['typescript5', {}],
  ['typescript5', { module: 'nodenext' }],
  ['typescript5', { target: 'es2022' }],
  ['typescript', {}],
  ['typescript', { target: 'es2020' }],
  ['typescript', { target: 'es2020', useDefineForClassFields: true }],
  ['typescript', { target: 'esnext', useDefineForClassFields: false }],
])('fields are as %s has them, given %j', async (typescript, compilerOptions) => {
  const ts = createRequire(import.meta.url)(typescript);
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, '.');
  // The output has to be CommonJS, and private names need ES2015. Neither may change the rule for fields.
  const { outputText } = ts.transpileModule(BASE + USER, {
    compilerOptions: {
      target: 'es2022',
      module: 'commonjs',
      useDefineForClassFields: ts.getUseDefineForClassFields(options),
    },
  });
  const expected = runCommonJs(outputText).seen;

  const baseDir = install(project({ 'tsconfig.json': { compilerOptions } }), { typescript });
  const imported = { 'main.ts': `import { Base } from './base'; ${USER}`, 'base.ts': BASE };
  for (const input of [
    { files: { 'main.ts': BASE + USER } },
    { files: imported },
    { files: imported, lwcOptions: { exclude: /./ } },
    { files: imported, typescript: { transformers: [() => ({})] } },
  ])
    expect((await exportsOf({ baseDir, ...input })).seen).toBe(expected);
});

test("one file can hold a class with TypeScript's fields and a component with LWC's", async () => {
  const page = await mount('x/card', {
    baseDir: project({ 'tsconfig.json': { compilerOptions: { target: 'es2020' } } }),
    files: {
      'x/card.ts': `import { LightningElement, api } from 'lwc'; ${BASE}
        class User extends Base { name!: string; }
        export default class Card extends LightningElement {
          @api public readonly step: number = 2
          private clicks?: number
          declare typed: string
          static readonly unit = 'cm' as string;
          name: string = new User({ name: 'Ann' }).name + Card.unit;
          handleClick() { this.clicks = this.step; }
        }`,
      'x/card.html': '<template><button onclick={handleClick}>{name} {clicks}</button></template>',
    },
  });
  await page.getByText('Anncm').click();
  await page.getByText('Anncm 2').waitFor();
});

test("text that looks like TypeScript's forms of CommonJS stays text", async () => {
  const text = '\nexport = 1;\nmodule.exports = 2;\nimport a = require("a");\nconst a = require(';
  const files = {
    'main.ts': `import b from './b.cjs'; import c from './c'; export const seen = [b, c];`,
    'b.cts': `import d = require('./d.cjs'); export = \`${text}\` + d;`,
    'c.ts': `const text = \`${text}\`; export /* a */ = text;`,
    'd.cts': 'export = 1;',
  };
  expect((await exportsOf({ baseDir: project(), files })).seen).toEqual([`${text}1`, text]);
});
