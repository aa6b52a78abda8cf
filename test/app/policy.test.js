import { createHash } from 'node:crypto';
import { createCspHash } from 'quayside/csp';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, contentsOf, modules, openBuild } from '../support/app.js';
import { host, styleOf, visit } from '../support/browser.js';
import { places } from '../support/project.js';

const SELF = "'self'";
const INLINE = "'unsafe-inline'";
const STRICT = "'strict-dynamic'";
const TRUSTED = { 'require-trusted-types-for': "'script'" };
// The engine is the slow part of a build, and minifying it changes nothing here.
const withPolicy = (directives, config) => ({ mode: 'dev', csp: { directives }, ...config });
const withTemplate = (html) => ({ ...appShowing('1'), 'src/index.html': `<!doctype html>${html}` });
const policyOf = ({ manifest }) =>
  Object.fromEntries(
    manifest.pivots[0].csp.split('; ').map((directive) => directive.split(/ (.*)/s).slice(0, 2)),
  );

/** Opens a build with these scripts at their `.test` URLs. No request leaves the browser for them. */
async function openWithCdn({ buildDir }, scripts) {
  return visit(await host(buildDir), (tab) =>
    tab.route('https://*.test/**', (route) =>
      route.fulfill({
        body: scripts[route.request().url()],
        contentType: 'text/javascript',
        headers: { 'access-control-allow-origin': '*' },
      }),
    ),
  );
}

describe.each(['esm', 'amd'])('as %s, the entry, its chunks and its externals load under', (format) => {
  const files = {
    ...appShowing(
      `import('x/lazy').then((lazy) => [near, shared, ...lazy.all])`,
      `import near from 'near'; import shared from 'x/shared';`,
    ),
    ...modules({
      'x/shared': `export default 'shared';`,
      'x/deep': `export default 'deep';`,
      'x/lazy': `import far from 'far'; import deep from 'x/deep'; export const all = [far, deep];`,
    }),
    'src/modules/x/app/app.html': '<template><p>static</p><output lwc:if={shown}>{shown}</output></template>',
  };
  const moduleOf = (value) => (format === 'esm' ? `export default '${value}';` : `define(() => '${value}');`);
  const cdn = { 'https://cdn.test/near.js': moduleOf('near'), 'https://far.test/far.js': moduleOf('far') };
  const config = {
    compilerConfig: { format },
    bundle: ['x/shared', 'x/deep'],
    externals: [
      {
        specifier: 'near',
        url: 'https://cdn.test/near.js',
        integrity: createCspHash(moduleOf('near')).slice(1, -1),
      },
      { specifier: 'far', url: 'https://far.test/far.js' },
    ],
  };

  test.each([
    [{ 'script-src': [STRICT, INLINE, 'https:'] }],
    [{ 'Default-Src': "'NONE'", scriptSrcElem: "'none'", 'script-src': INLINE }],
    [{ 'default-src': [SELF, INLINE, "'nonce-abc'"], ...TRUSTED }],
    [{ 'script-src-elem': "'Strict-Dynamic'", ...TRUSTED, 'trusted-types': "'none'" }],
  ])('%j', async (directives) => {
    const page = await openWithCdn(await buildCleanly(files, withPolicy(directives, config)), cdn);
    expect([await page.locator('p, output').nth(1).textContent(), page.errors]).toEqual([
      '["near","shared","far","deep"]',
      [],
    ]);
  });
});

test("under 'strict-dynamic' synthetic shadow runs first, and a tag that is written into the page is blocked", async () => {
  const files = {
    ...appShowing('[this.template.synthetic, globalThis.ran]'),
    'public/own.js': `ran = ['own'];`,
    'public/nonce.js': `ran.push('nonce');`,
    'public/plain.js': `ran.push('plain');`,
    'src/index.html': `<!doctype html>
<script src="/own.js" integrity="sha512-${createHash('sha512').update(`ran = ['own'];`).digest('base64')}"></script>
<script src="/nonce.js" nonce="abc"></script>
<script src="/plain.js"></script>
<script type="module">import '/plain.js';</script>
<script type="text/plain" src="/data.txt"></script>`,
  };
  const result = await buildCleanly(
    files,
    withPolicy(
      { 'default-src': [SELF, STRICT, "'nonce-abc'"], ...TRUSTED },
      { app: { nativeShadow: false } },
    ),
    [2702, 2704],
  );
  expect(places(result, result.projectDir)).toEqual([
    '2704 src/index.html:4:14',
    '2704 src/index.html:5:30',
    '2702',
  ]);
  const page = await openBuild(result);
  expect(await page.locator('output').textContent()).toBe('[true,["own","nonce"]]');
  expect(page.errors.filter((error) => !/plain\.js|^violated script-src-elem/.test(error))).toEqual([]);
});

test('the origins of import maps and of imports by URL are allowed', async () => {
  const map = {
    imports: { 'lib/': 'https://cdn.test/' },
    scopes: { 'https://cdn.test/': { dep: 'https://far.test/dep.js' } },
  };
  const files = {
    ...appShowing('[a, b]', `import a from 'lib/a.js'; import b from 'https://url.test/b.js';`),
    'src/index.html': `<script type="importmap">${JSON.stringify(map)}</script>`,
  };
  const result = await buildCleanly(files, withPolicy({}, { externals: ['lib/*', 'https://url.test/*'] }));
  const page = await openWithCdn(result, {
    'https://cdn.test/a.js': `export { default } from 'dep';`,
    'https://far.test/dep.js': 'export default 1;',
    'https://url.test/b.js': 'export default 2;',
  });
  expect([await page.locator('output').textContent(), page.errors]).toEqual(['[1,2]', []]);
});

test('an origin is found however its tag is written, and one that has no name is warned of', async () => {
  const result = await buildProject(
    withTemplate(`<link rel="Alternate StyleSheet" href="//a.test:81/a.css"><link rel=preload as=style href="HTTPS://B.test:443/b">
<link rel=modulepreload href="https://me@c.test/c"><svg><script href=" https://d.test/d"></script></svg><link rel=icon href="https://e.test/e">
<script src="data:,1"></script>`),
    withPolicy({}),
  );
  expect(policyOf(result)).toMatchObject({
    'style-src': "'self' a.test:81 https://b.test",
    'script-src': expect.stringMatching(/^'self' https:\/\/c.test https:\/\/d.test 'sha256-[^ ]+$/),
  });
  expect(places(result, result.projectDir)).toEqual(['2704 src/index.html:3:14']);
});

describe('a hash', () => {
  const files = withTemplate(
    `<style>body { margin: 1px }</style><body style="padding: 2px" onload="ran.push('handler')"><script>ran = ['script']</script>`,
  );
  /** Which kinds of code that the build has not seen the page lets through. */
  function tryUnseenCode() {
    const add = (tag, textContent) =>
      document.body.appendChild(Object.assign(document.createElement(tag), { textContent }));
    add('script', `ran.push('new script')`);
    add('style', 'body { order: 1 }');
    const element = add('b', '');
    element.setAttribute('style', 'order: 1');
    element.setAttribute('onclick', `ran.push('new handler')`);
    element.click();
    const styled = (target, name) => (getComputedStyle(target).order === '1' ? [name] : []);
    return [...globalThis.ran, ...styled(document.body, 'new style'), ...styled(element, 'new attribute')];
  }

  test.each([
    [{ 'default-src': [SELF, INLINE] }, ['new script', 'new handler', 'new style', 'new attribute']],
    [{ 'script-src-attr': INLINE, 'style-src-elem': INLINE }, ['new handler', 'new style']],
    [
      { 'script-src-elem': SELF, 'style-src-attr': SELF, 'default-src': "'UNSAFE-INLINE'" },
      ['new handler', 'new style'],
    ],
    [{ 'script-src': [INLINE, createCspHash('other')], 'style-src': [INLINE, "'nonce-abc'"] }, []],
    [
      { 'default-src': false, 'script-src': false, 'style-src': false },
      ['new script', 'new handler', 'new style', 'new attribute'],
    ],
  ])("allows the page's code, and takes nothing from %j", async (directives, allowed) => {
    const page = await openBuild(await buildCleanly(files, withPolicy(directives)));
    await page.locator('output').waitFor();
    expect([
      await styleOf(page, 'body', 'margin'),
      await styleOf(page, 'body', 'padding'),
      page.errors,
    ]).toEqual(['1px', '2px', []]);
    expect(await page.evaluate(tryUnseenCode)).toEqual(['script', 'handler', ...allowed]);
  });

  test("leaves the 'unsafe-eval' of default-src to scripts", async () => {
    const result = await buildCleanly(
      appShowing(`Function('return 1')()`),
      withPolicy({ 'default-src': [SELF, "'unsafe-eval'"] }),
    );
    expect(await (await openBuild(result)).locator('output').textContent()).toBe('1');
  });

  test("does not open a directive for attributes that is 'none'", async () => {
    const result = await buildProject(files, withPolicy({ 'script-src-attr': "'none'" }));
    expect([policyOf(result)['script-src-attr'], places(result, result.projectDir)]).toEqual([
      "'none'",
      ['2704 src/index.html:1:78'],
    ]);
  });

  test('covers the document of an <iframe srcdoc>', async () => {
    const framed = withTemplate(
      '<iframe srcdoc="<script>parent.ran = &quot;framed&quot;</script>"></iframe>',
    );
    const page = await openBuild(await buildCleanly(framed, withPolicy({})));
    expect([await page.evaluate('ran'), page.errors]).toEqual(['framed', []]);
  });
});

test.each([
  [{ 'style-src-elem': SELF }, 'style-src-elem, which the policy lacks'],
  [{ 'style-src-attr': SELF }, 'style-src-attr, which the policy lacks'],
  [{ 'style-src': [INLINE, "'nonce-abc'"] }, 'style-src, which the policy switches off'],
])("the engine's inline styles are warned of under %j", async (directives, text) => {
  const files = {
    ...appShowing('1'),
    'src/modules/x/app/app.html': '<template><p style={shown}></p></template>',
  };
  const result = await buildProject(files, withPolicy(directives, { app: { nativeShadow: false } }));
  expect(result.diagnostics).toContainEqual(
    expect.objectContaining({ code: 2702, level: 2, message: expect.stringContaining(text) }),
  );
});

test('what a browser would ignore in the directives, or could not work under, is warned of at its key', async () => {
  const result = await buildProject({
    ...appShowing('1'),
    'quayside.config.js': `export default { mode: 'dev', csp: { directives: {
'scirpt-src': "'self'",
imgSrc: ['self', 'nonce-shop.example', 'localhost', 'data:'],
'font-src': "'slef'",
sandbox: 'allow-scripts',
'require-trusted-types-for': 'script',
'report-to': 'self',
} } };`,
  });
  expect(result.diagnostics.map(({ code, location, hint }) => `${code} ${location.line} ${hint}`)).toEqual([
    '2705 2 Did you mean "script-src"?',
    `2705 3 Write "'self'", with the single quotes.`,
    `2705 4 Did you mean "'self'"?`,
    expect.stringMatching(/^2706 5 /),
    expect.stringMatching(/^2705 6 /),
  ]);
  expect(contentsOf(result.buildDir)['index.html']).not.toContain('sandbox');
});

test('HTML or code from strings is warned of under Trusted Types, unless there is a default policy', async () => {
  const config = {
    compilerConfig: { lwcOptions: { enableStaticContentOptimization: true } },
    services: [{ finalize: ({ pages }) => void pages[0].addedMarkup.push('<p>') }],
  };
  const codesUnder = async (directives) =>
    (
      await buildProject(
        withTemplate('<x-app onclick="a()"></x-app>'),
        withPolicy({ ...TRUSTED, ...directives }, config),
      )
    ).diagnostics.map(({ code }) => code);
  expect([await codesUnder({}), await codesUnder({ 'trusted-types': 'default' })]).toEqual([
    [2707, 2707, 2707],
    [],
  ]);
});

test.each([
  [`SCRIPT-SRC-ELEM 'self'; script-src 'self' 'unsafe-inline'`, true],
  [`script-src 'self' 'unsafe-inline' 'nonce-abc'`, true],
  [`script-src 'unsafe-inline'`, true],
  [`require-trusted-types-for 'script'`, true],
  [`script-src-elem 'self' 'UNSAFE-INLINE'; default-src 'self'`, false],
])("the template's own policy %s is warned of only if it blocks: %s", async (policy, blocks) => {
  const files = {
    ...withTemplate(`<meta http-equiv="Content-Security-Policy" content="${policy}">`),
    'src/modules/x/app/app.html': '<template><p>static</p></template>',
  };
  const result = await buildProject(files, { mode: 'dev' });
  const page = await openBuild(result);
  expect([result.diagnostics.map(({ code }) => code), await page.locator('p').count()]).toEqual(
    blocks ? [[2703], 0] : [[], 1],
  );
});
