import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import gulp from 'gulp';
import hashstream, { createCspHash, hashHtml, removeCspMeta } from 'quayside/csp';
import { expect, test } from 'vitest';
import { host, styleOf, visit } from '../support/browser.js';
import { node, project, ROOT } from '../support/project.js';

const PAGE = `<meta http-equiv="Content-Security-Policy" content="script-src a.example 'self'; style-src b.example 'self'"><script>a()</script><script src="a.js"></script><style>b{}</style><p onclick="c()" style="d:e">`;

async function pipe(stream, options) {
  const cwd = project({ 'dist/a/index.html': PAGE });
  await finished(
    gulp
      .src('dist/**/*', { cwd, ...options })
      .pipe(stream)
      .pipe(gulp.dest('out', { cwd })),
    { readable: false },
  );
  return { cwd, text: fs.readFileSync(path.join(cwd, 'out/a/index.html'), 'utf8') };
}

test.each([undefined, 'sha384', 'sha512'])('createCspHash with %s', (algo) => {
  expect(createCspHash('é', algo)).toBe(
    `'${algo ?? 'sha256'}-${createHash(algo ?? 'sha256')
      .update('é')
      .digest('base64')}'`,
  );
});

test('wrong arguments are refused', async () => {
  expect(() => createCspHash('a', 'md5')).toThrow('"algo"');
  expect(() => hashstream({})).toThrow('"callback"');
  await expect(
    Readable.from([{ path: 'a', contents: Buffer.from('') }])
      .pipe(hashstream({ replace: true, callback() {} }))
      .toArray(),
  ).rejects.toThrow('return the new text');
});

test.each([true, false])('Gulp gets each file with its hashes, with buffer: %s', async (buffer) => {
  const calls = [];
  const { cwd, text } = await pipe(hashstream({ algo: 'sha384', callback: (...args) => calls.push(args) }), {
    buffer,
  });
  const lists = (element, attribute) => ({
    elements: [createCspHash(element, 'sha384')],
    attributes: [createCspHash(attribute, 'sha384')],
    all: [element, attribute].map((each) => createCspHash(each, 'sha384')),
  });
  expect([calls, text]).toEqual([
    [[path.join(cwd, 'dist/a/index.html'), { script: lists('a()', 'c()'), style: lists('b{}', 'd:e') }]],
    PAGE,
  ]);
  expect(hashHtml('').script).toEqual({ elements: [], attributes: [], all: [] });
});

test('Gulp can rewrite a policy, and empty one', async () => {
  const callback = (_, { script }, html) => html.replace("'self'", `'self' ${script.all.join(' ')}`);
  expect((await pipe(hashstream({ replace: true, callback }))).text).toContain(
    `'self' ${createCspHash('a()')} ${createCspHash('c()')}; style-src`,
  );
  expect((await pipe(removeCspMeta())).text).toBe(PAGE.replace(/content=".*?"/, 'content=""'));
});

test("the hashes are the browser's", async () => {
  const body = `<script type="importmap">{"imports":{"a":"/a.js"}}</script><script>ran = ['&amp;'];\r\n\r</script><svg><script>ran.push(1 &lt; 2)</script><style>i{color:&#114;ed}</style></svg>
    <template><style>\r\nb{color:blue}</style></template><noscript><style>u{}</style></noscript><i onclick="ran.push(&quot;a&quot;)\r\n" style="font-size:&#51;0px">a</i><b>b</b>
    <script type="module">import 'a'; document.body.append(document.querySelector('template').content);</script>`;
  const { script, style } = hashHtml(body);
  const policy = `script-src 'self' 'unsafe-hashes' ${script.all.join(' ')}; style-src 'unsafe-hashes' ${style.all.join(' ')}`;
  const page = await visit(
    await host({
      '/index.html': `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><body>${body}`,
      '/a.js': 'ran.push(2)',
    }),
  );
  await page.locator('i').click();
  expect([
    await page.evaluate('ran'),
    await styleOf(page, 'i'),
    await styleOf(page, 'i', 'fontSize'),
    await styleOf(page, 'b'),
    page.errors,
  ]).toEqual([['&amp;', true, 2, 'a'], 'rgb(255, 0, 0)', '30px', 'rgb(0, 0, 255)', []]);
  expect(style.elements).toContain(createCspHash('u{}'));
});

test('each entry point loads through require', async () => {
  const script = `['csp', 'parts', 'html-imports'].map((name) => Object.keys(require('quayside/' + name)).filter((key) => key !== '__esModule')).join(';')`;
  expect((await node(['-p', script], { cwd: ROOT })).stdout).toBe(
    'createCspHash,default,hashHtml,hashstream,removeCspMeta;build,partsService;compileHtmlImports,htmlImportsService\n',
  );
});
