import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { build } from 'quayside/parts';
import { expect, test } from 'vitest';
import { places, project } from '../support/project.js';

const SOURCES = {
  css: '/* note */ p { color: #ff0000; }',
  html: '<!-- note -->\n<p  class="a">  a  </p>\n<style> b { margin: 0px; } </style>',
  js: '// note\nvar markup = "__HERE__";',
};
const [STYLE, LINK, HTML] = [
  '<style>p{color:red}</style>',
  '<link href="//a.example/a.css" rel="stylesheet">',
  '<p class=a>a</p><style>b{margin:0}</style>',
];
const valueIn = (script) => vm.runInNewContext(`${script};markup`);

function buildParts(sources, options) {
  const folder = project(
    Object.fromEntries(Object.entries(sources).map(([kind, text]) => [`a.${kind}`, text])),
  );
  const paths = Object.fromEntries(
    Object.keys(sources).map((kind) => [`${kind}Path`, path.join(folder, `a.${kind}`)]),
  );
  return Object.assign(
    build(path.join(folder, options?.into ?? 'out'), { ...paths, ...(options?.into ? {} : options) }),
    { folder },
  );
}

test.each([
  ['js', '__HERE__'],
  ['css', undefined],
  ['html', HTML],
  ['css html', STYLE + HTML],
  ['css html link', LINK + STYLE + HTML],
  ['html link', LINK + HTML],
  ['js css', STYLE],
  ['js css html', STYLE + HTML],
  ['js css html link', LINK + STYLE + HTML],
  ['js html', HTML],
  ['js html link', LINK + HTML],
  ['js link', LINK],
])('%s', async (row, markup) => {
  const has = (kind) => row.split(' ').includes(kind);
  const kinds = Object.keys(SOURCES).filter(has);
  const building = buildParts(Object.fromEntries(kinds.map((kind) => [kind, SOURCES[kind]])), {
    jsReplacement: has('js') && '__HERE__',
    cssLinkHref: has('link') ? '//a.example/a.css' : undefined,
  });
  const result = await building;
  const js = await result.getJs();
  expect([await result.getCss(), await result.getHtml(), js && valueIn(js)]).toEqual([
    has('css') ? 'p{color:red}' : undefined,
    has('html') ? markup : undefined,
    has('js') ? markup : undefined,
  ]);
  expect(js ?? '').not.toContain('note');
  const written = fs
    .readdirSync(path.join(building.folder, 'out'))
    .map((name) => path.join(building.folder, 'out', name));
  expect([result.cssPath, result.htmlPath, result.jsPath].filter(Boolean)).toEqual(written);
});

test.each([`'__HERE__'`, '"__HERE__"', '`__HERE__`', '__HERE__', '`${__HERE__}`'])(
  'markup stays text in %s',
  async (placeholder) => {
    const html = '{<p title="a\'b">` ${a} $& $1 \\n \\ \u2028\r\n</p>\\';
    for (const jsReplacement of ['__HERE__', /__H\w+/]) {
      const result = await buildParts(
        { html, js: `/* __HERE__ */ var markup = ${placeholder};` },
        { jsReplacement, minifySkip: true },
      );
      expect(valueIn(await result.getJs())).toBe(html);
    }
  },
);

test("each minifier's options count, and with no pattern nothing is merged", async () => {
  const result = await buildParts(SOURCES, {
    cleancssOptions: { level: 0 },
    htmlminOptions: { removeComments: false },
    terserOptions: { format: { comments: 'all' } },
  });
  expect([await result.getCss(), await result.getHtml(), await result.getJs()]).toEqual([
    expect.stringContaining('#ff0000'),
    expect.stringContaining('<!-- note -->'),
    '// note\nvar markup="__HERE__";',
  ]);
});

test('newer CSS survives, and cannot end its tag', async () => {
  const result = await buildParts({
    css: '@layer a, b;\np {\n  color: red;\n  &:hover { content: "</style>"; }\n}',
  });
  expect(await result.getCss()).toBe('@layer a, b;p{color:red;&:hover{content:"\\3c /style>";}}');
});

test.each([
  [{}, {}, '2101'],
  [SOURCES, { jsReplacement: '__GONE__' }, '3201 a.js'],
  [SOURCES, { jsReplacment: 'a' }, '2102'],
  [SOURCES, { into: '.' }, '3206 a.css'],
  [{ ...SOURCES, js: 'var = 1' }, { jsReplacement: 'a' }, '2202 a.js:1:5'],
  [{ css: 'p {' }, {}, '3202 a.css:1:1'],
])('a fault is reported, and nothing is written: %#', async (sources, options, place) => {
  const building = buildParts(sources, options);
  expect(places(await building.catch((error) => error), building.folder)).toEqual([place]);
  expect(fs.existsSync(path.join(building.folder, 'out'))).toBe(false);
});
