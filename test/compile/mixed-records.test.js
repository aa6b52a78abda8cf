import { expect, test } from 'vitest';
import { appShowing, buildProject } from '../support/app.js';
import { compileMain, exportsOf, places } from '../support/project.js';

const LIST = `[\n{ "dir": "src/modules" },\n  { "dir": "src/modules", "npm": "kit" }]`;

test.each([
  [2005, 'lwc.config.json', `{ "modules": ${LIST} }`],
  [2005, 'package.json', `{ "files": ["modules"], "lwc": { "modules": ${LIST} } }`],
  [2005, 'node_modules/kit/lwc.config.json', `{ "expose": [], "modules": ${LIST} }`],
  [2101, 'lwr.config.json', `{ "lwc": { "modules": ${LIST} } }`],
  [2101, 'quayside.config.json', `{ "compilerConfig": { "lwcOptions": { "modules": ${LIST} } } } // end`],
  [
    2101,
    'quayside.config.ts',
    `export default { compilerConfig: { lwcOptions: { modules: ${LIST} } } } as object;`,
  ],
])('a record of two kinds is error %i, at the record in %s', async (code, file, text) => {
  const kit = {
    'lwc.config.json': { modules: [{ npm: 'kit' }, { dir: 'src/modules' }] },
    'node_modules/kit/package.json': { name: 'kit' },
  };
  const result = await buildProject({ ...appShowing('1'), ...(file.includes('kit') && kit), [file]: text });
  expect(places(result, result.projectDir)).toEqual([`${code} ${file}:3:3`]);
  expect(JSON.stringify(result.diagnostics)).toContain('belong to different kinds of record');
});

test.each([
  [{ dir: 'a', name: 'x/a', path: 'a.js' }, '"dir" and "path"'],
  [{ npm: 'a', name: 'x/a', path: 'a.js' }, '"npm" and "path"'],
])('among the options, %j is refused for its %s', async (record, keys) => {
  for (const option of ['modules', 'defaultModules']) {
    const { diagnostics } = await compileMain({ files: { main: '' }, lwcOptions: { [option]: [record] } });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining(`"lwcOptions.${option}[0]": ${keys} belong`),
    ]);
  }
});

test('a key that is undefined, stray or unknown mixes nothing', async () => {
  const files = { main: `export { a } from 'ui/a';`, 'lib/a.js': 'export const a = 1;' };
  const modules = [{ name: 'ui/a', path: 'lib/a.js', dir: undefined, namespace: 'c', comment: 'shared' }];
  expect((await exportsOf({ files, lwcOptions: { modules } })).a).toBe(1);
});
