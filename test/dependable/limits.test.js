import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { appShowing } from '../support/app.js';
import { compileCleanly, project, quayside } from '../support/project.js';

const CAPPED = { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=400' }, timeout: 30_000 };
const nested = (open, close) => open.repeat(100_000) + close.repeat(100_000);
const importing = (specifier, files) => ({ ...appShowing('a', `import a from '${specifier}';`), ...files });
const build = (folder) => quayside(['build', '--mode', 'dev', '--no-cache'], folder, CAPPED);

function zipClaiming(size) {
  const zip = Buffer.from(zipSync({ 'a.txt': new Uint8Array(9) }));
  zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

test.each([
  [
    'a deep script',
    'QS2208',
    importing('./a.js', { 'src/modules/x/app/a.js': `export default ${nested('[', ']')};` }),
  ],
  [
    'deep TypeScript',
    'QS2208',
    importing('./a.ts', { 'src/modules/x/app/a.ts': `export default ${nested('(', ')')};` }),
  ],
  ['deep JSON', 'QS2208', importing('./a.json', { 'src/modules/x/app/a.json': nested('[', ']') })],
  ['a deep stylesheet', 'QS2208', { ...appShowing('1'), 'src/modules/x/app/app.css': nested('a{', '}') }],
  ['deep labels', 'QS2208', { ...appShowing('1'), 'labels/en.json': nested('{"a":', '}') }],
  [
    'an XML entity',
    'QS2202',
    {
      ...appShowing('1'),
      'labels/a.labels-meta.xml': '<!DOCTYPE a [<!ENTITY b "b">]><CustomLabels>&b;</CustomLabels>',
    },
  ],
  [
    'a large zip',
    'QS2605',
    importing('@salesforce/resourceUrl/a', { 'staticresources/a.zip': zipClaiming(600e6) }),
  ],
  [
    'too many pivots',
    'QS2101',
    {
      ...appShowing('1'),
      'quayside.config.json': {
        pivots: Object.fromEntries([...'abcdefghijklmnopqrstuvwxyz'].map((name) => [name, ['a', 'b']])),
      },
    },
  ],
])('%s is refused under a cap on memory and time', async (_, code, files) => {
  expect(await build(project(files))).toMatchObject({
    status: expect.toBeOneOf([1, 2]),
    stderr: expect.stringContaining(code),
  });
});

test('a huge file is refused before it is parsed', async () => {
  const folder = project(importing('./a.js', { 'src/modules/x/app/a.js': '' }));
  fs.truncateSync(path.join(folder, 'src/modules/x/app/a.js'), 101e6);
  expect(await build(folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('more than 100 MB'),
  });
});

test('a glob is not expanded', async () => {
  expect(
    (
      await build(
        project({ ...appShowing('1'), 'quayside.config.json': { externals: ['{a,b}'.repeat(60)] } }),
      )
    ).status,
  ).toBe(0);
});

test('brackets in strings, comments and expressions are no nesting', async () => {
  await compileCleanly({
    files: { main: `export const a = [${`"((", '[[', [/[(]\\(/, \`(\`], /* {{ */ // ((\n`.repeat(600)}];` },
  });
});

test('URLs that look like comments are no nesting', async () => {
  const files = {
    main: `import './a.css';\n${'fetch(`//a.example`);\n'.repeat(600)}`,
    'a.css': 'a{background:url(//a.example/a.png)}\n'.repeat(600),
  };
  await compileCleanly({ files });
});

test('a chain of 5,000 imports builds, or is refused clearly', async () => {
  const chain = Array.from({ length: 5000 }, (_, n) => [
    `src/modules/x/app/m${n}.js`,
    n === 4999 ? 'export default 0;' : `import a from './m${n + 1}.js'; export default a + 1;`,
  ]);
  const { status, stderr } = await quayside(
    ['build', '--mode', 'dev', '--no-cache'],
    project(importing('./m0.js', Object.fromEntries(chain))),
  );
  expect([status, /QS\d+/.exec(stderr)?.[0]]).toBeOneOf([
    [0, undefined],
    [1, 'QS2208'],
  ]);
});
