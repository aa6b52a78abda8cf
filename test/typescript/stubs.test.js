import path from 'node:path';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, contentsOf } from '../support/app.js';

const CLASS = '\nexport default class A {}\n';
const SOURCES = {
  plain: [CLASS, true],
  afterComment: [`/** A class. */${CLASS}`, true],
  afterGlob: [`// x/*${CLASS}`, true],
  renamed: ['class A {}\nexport { A as default };', true],
  inComment: [`/* a */ /*${CLASS}*/ export const a = 1;`, false],
  inTemplate: [`export const a = \`${CLASS}\`;`, false],
  inString: [`export const a = '\\\nexport default class A {}';`, false],
  inNamespace: [`export const a = 1; declare module 'other' {${CLASS}}`, false],
};

test("a module's types have a default export only if the module has one", async () => {
  const entries = Object.entries(SOURCES);
  const { projectDir } = await buildCleanly({
    ...appShowing('1'),
    'package.json': { name: 'typed' },
    'tsconfig.json': {},
    ...Object.fromEntries(entries.map(([name, [source]]) => [`src/modules/x/${name}/${name}.ts`, source])),
  });
  const stubs = Object.values(contentsOf(path.join(projectDir, 'node_modules', '@types', 'x')));
  const hasDefault = (name) => stubs.find((stub) => stub.includes(`/${name}.js"`)).includes('{ default }');
  expect(entries.map(([name]) => [name, hasDefault(name)])).toEqual(
    entries.map(([name, [, has]]) => [name, has]),
  );
});
