import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { release, transform } from 'quayside';
import { compileHtmlImports } from 'quayside/html-imports';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly } from '../support/app.js';
import { compileCleanly, project, quayside } from '../support/project.js';

const CAPPED = { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=400' }, timeout: 30_000 };
const nested = (open, close) => open.repeat(100_000) + close.repeat(100_000);
const importing = (specifier, files) => ({ ...appShowing('a', `import a from '${specifier}';`), ...files });
const build = (folder) => quayside(['build', '--mode', 'dev', '--no-cache'], folder, CAPPED);

/** A zip of one file, with a field of its index changed. */
function zipWith(offset, value) {
  const zip = Buffer.from(zipSync({ 'a.txt': new Uint8Array(9_000_000) }));
  zip.writeUInt32LE(value, zip.indexOf('PK\x01\x02') + offset);
  return zip;
}
const [CHECKSUM, SIZE] = [16, 24];
const zipped = (zip) => importing('@salesforce/resourceUrl/a', { 'staticresources/a.zip': zip });
const chained = (code, extension = 'js') =>
  importing(`./a.${extension}`, { [`src/modules/x/app/a.${extension}`]: `export default 1;\n${code}` });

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
  ['a chain of arrows', 'QS2208', chained(`a = ${'a => '.repeat(3_100)}1;`)],
  ['a chain of `else if`', 'QS2208', chained(`${'if (a) b(), c(); /* or */ else '.repeat(100_000)}b();`)],
  [
    'a chain of type arguments',
    'QS2208',
    chained(`let a: ${nested('A<B, ', '>').replace(', >', '>')};`, 'ts'),
  ],
  [
    'a deep template',
    'QS2208',
    { ...appShowing('1'), 'src/modules/x/app/app.html': `<template>${nested('<div>', '</div>')}</template>` },
  ],
  ['a deep page', 'QS2208', { ...appShowing('1'), 'src/index.html': nested('<div title=">">', '') }],
  [
    'a deep import map',
    'QS2208',
    { ...appShowing('1'), 'src/index.html': `<script type="importmap">${nested('[', ']')}</script>` },
  ],
  ['deep XML', 'QS2208', { ...appShowing('1'), 'labels/a.labels-meta.xml': nested('<a>', '</a>') }],
  [
    'a long glob',
    'QS2208',
    { ...appShowing('1'), 'quayside.config.json': { externals: ['{a,b}'.repeat(20_000)] } },
  ],
  [
    'a glob of many wildcards',
    'QS2208',
    { ...appShowing('1'), 'quayside.config.json': { externals: [`${'*a'.repeat(30)}b`] } },
  ],
  ['a large zip', 'QS2605', zipped(zipWith(SIZE, 600e6))],
  ['a zip that is larger than it says', 'QS2605', zipped(zipWith(SIZE, 9))],
  ['a damaged zip', 'QS2605', zipped(zipWith(CHECKSUM, 1))],
  [
    'a zip of too many files',
    'QS2605',
    zipped(
      zipSync(Object.fromEntries(Array.from({ length: 50_001 }, (_, n) => [n, new Uint8Array()])), {
        level: 0,
      }),
    ),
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
    status: 1,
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

test('long code and sloppy pages are no nesting', async () => {
  await compileCleanly({ files: { main: `let a = 1\n${'a = a + f(a)\n'.repeat(3_000)}` } });
  const page = `<script>${'a = "<b>";'.repeat(600)}</script><!-- ${'<b>'.repeat(600)} --><ul>${'<li><p><img src="/a"><svg><g/></svg><span>'.repeat(300)}</ul>${'<i title="<b>"></I>'.repeat(600)}`;
  await buildCleanly({ ...appShowing('1'), 'src/index.html': page }, { mode: 'dev' });
});

test('`transform` has the same limits', async () => {
  await expect(transform(nested('[', ']'), 'a.js', { namespace: 'x', name: 'a' })).rejects.toMatchObject({
    code: 2208,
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

test('so does a chain of 5,000 types in a library, and one of HTML imports', async () => {
  const chain = (make) => Object.fromEntries(Array.from({ length: 5001 }, (_, n) => make(n, n === 5000)));
  const projectDir = project(
    chain((n, isLast) => [
      `m${n}.ts`,
      isLast ? 'export type A = 1; export const a = 1;' : `export * from './m${n + 1}';`,
    ]),
  );
  fs.writeFileSync(path.join(projectDir, 'index.ts'), `export { A, a } from './m0';`);
  const { diagnostics } = await release({
    projectDir,
    library: { entries: { '.': 'index.ts' }, declarations: false },
    typescript: { check: false },
  });
  expect([...new Set(diagnostics.filter(({ level }) => level < 2).map(({ code }) => code))]).toBeOneOf([
    [],
    [2208],
  ]);

  const base = project(
    chain((n, isLast) => [`${n}.html`, isLast ? '' : `<link rel="import" href="${n + 1}.html">`]),
  );
  expect((await compileHtmlImports({ base, files: ['0.html'] })).tree.files).toHaveLength(5001);
});
