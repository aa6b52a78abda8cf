import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import fc from 'fast-check';
import { build } from 'quayside';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, contentsOf, modules, shownBy } from '../support/app.js';
import { places, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const importing = (...names) =>
  names.map((name, index) => `\nimport l${index} from '@salesforce/label/${name}';`).join('');
const showingLabels = (...names) =>
  appShowing(`[${names.map((_, index) => `l${index}`)}]`, importing(...names));
const TWENTY = 'en es fr de it pt nl sv da fi pl cs hu ro tr el ru ja ko zh'.split(' ');

test('20 locales transform, bundle and minify once', async () => {
  const counts = { runs: 0, transforms: new Map(), renders: 0 };
  const counting = {
    name: 'counting',
    buildStart: () => void counts.runs++,
    transform: (_, id) => void counts.transforms.set(id, (counts.transforms.get(id) ?? 0) + 1),
    renderChunk: () => void counts.renders++,
  };
  const labels = Object.fromEntries(
    TWENTY.map((locale) => [`labels/${locale}.json`, { a: { b: `text in ${locale}` } }]),
  );
  const result = await buildCleanly(
    { ...showingLabels('a.b'), ...labels },
    { compilerConfig: { plugins: [counting] } },
  );
  expect([counts.runs, counts.renders, new Set(counts.transforms.values())]).toEqual([1, 1, new Set([1])]);
  expect(result.manifest.pivots).toHaveLength(20);
  expect(await shownBy(result, 'ko/')).toEqual(['text in ko']);
});

test('editing one French label changes only French files, and no name gets a second content', async () => {
  const projectDir = project({
    ...appShowing(`import('x/lazy').then((lazy) => l0 + lazy.text)`, importing('a.eager')),
    ...modules({ 'x/lazy': `${importing('a.lazy')} export const text = l0;` }),
    'labels/en.json': { a: { eager: 'one', lazy: 'two' } },
    'labels/fr.json': { a: { eager: 'un', lazy: 'deux' } },
  });
  const config = { projectDir, compilerConfig: { outputConfigs: { prod: { sourcemap: true } } } };
  const before = contentsOf((await build(config)).buildDir);
  writeFiles(projectDir, { 'labels/fr.json': { a: { eager: 'un', lazy: 'DEUX !' } } });
  const result = await build(config);
  const after = contentsOf(result.buildDir);

  const changed = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  expect(changed.filter((name) => name in before && name in after).toSorted()).toEqual([
    'fr/index.html',
    'quayside-manifest.json',
  ]);
  expect(changed.filter((name) => !(name in before)).map((name) => name.replace(/\.\w{12}/, ''))).toEqual([
    'js/x-lazy.js',
    'js/x-lazy.js.map',
  ]);
  expect(changed).toHaveLength(6);
  expect(await shownBy(result, 'fr/')).toBe('unDEUX !');
});

test.each(['prod', 'dev'])("each locale's source map is right just after a long label (%s)", async (mode) => {
  const source = `${importing('a.b', 'a.c')}\nexport default { run: () => [globalThis.first(l0), globalThis.second(l1), globalThis.third()] };`;
  const result = await buildCleanly(
    {
      ...appShowing('tool.run()', `import tool from 'x/tool';`),
      ...modules({ 'x/tool': source }),
      'labels/en.json': { a: { b: '', c: 'c' } },
      'labels/de.json': { a: { b: 'sehr 😀 lang\n'.repeat(200), c: 'noch länger'.repeat(90) } },
    },
    { mode, compilerConfig: { outputConfigs: { [mode]: { sourcemap: true } } } },
  );
  const contents = contentsOf(result.buildDir);
  for (const { files } of result.manifest.pivots) {
    const { path } = files.find((file) => file.path.includes('x-app'));
    const map = new TraceMap(contents[`js/${/sourceMappingURL=(.*)/.exec(contents[path])[1]}`]);
    for (const name of ['first', 'second', 'third']) {
      const lines = contents[path].slice(0, contents[path].indexOf(`globalThis.${name}`)).split('\n');
      const original = originalPositionFor(map, { line: lines.length, column: lines.at(-1).length });
      expect(original).toMatchObject({
        source: 'x/tool/tool.js',
        line: 4,
        column: source.split('\n')[3].indexOf(`globalThis.${name}`),
      });
    }
  }
});

test.each(['esm', 'amd'])('any text arrives unchanged in %s', async (format) => {
  const awkward = [
    `"double" 'single' \`back\` \\ \${a}`,
    '</script><!-- <script>',
    "$& $1 $' $$",
    'a\u2028b\u2029c\r\n\0',
    '👩‍👩‍👧 \ud800',
    '__quayside_0123456789ab()',
    '',
  ];
  const texts = [...awkward, ...fc.sample(fc.string({ unit: 'binary' }), { numRuns: 40, seed: 7 })];
  const files = {
    ...showingLabels(...texts.map((_, index) => `a.t${index}`)),
    'labels/en.json': { a: Object.fromEntries(texts.map((text, index) => [`t${index}`, text])) },
  };
  expect(await shownBy(await buildCleanly(files, { compilerConfig: { format }, csp: true }))).toEqual(texts);
});

test.each(['oxc', 'terser'])(
  'a provided value in a condition behaves in each locale, after %s',
  async (minifier) => {
    const services = [
      {
        provide: (specifier) =>
          ({ '@n': ({ locale }) => (locale === 'en' ? -1 : 2), '@o': ({ locale }) => ({ locale }) })[
            specifier
          ],
      },
    ];
    const result = await buildCleanly(
      {
        ...appShowing(
          `[l0 ? 'full' : 'empty', l0 === 'sí', l0.length, 5 - n, n ** 2, (() => o)().locale, o === same]`,
          `${importing('a.b')} import n from '@n'; import o from '@o'; import same from 'x/same';`,
        ),
        ...modules({ 'x/same': `export { default } from '@o';` }),
        'labels/en.json': { a: { b: '' } },
        'labels/es.json': { a: { b: 'sí' } },
      },
      { services, compilerConfig: { outputConfigs: { prod: { minifier } } } },
    );
    expect(await shownBy(result)).toEqual(['empty', false, 0, 6, 1, 'en', true]);
    expect(await shownBy(result, 'es/')).toEqual(['full', true, 2, 3, 4, 'es', true]);
  },
);

test('a label can be read through a cycle before its importer has run', async () => {
  const cycle = modules({
    'x/a': `${importing('a.b')} import { early } from 'x/b'; export function read() { return l0; } export { early };`,
    'x/b': `import { read } from 'x/a'; export const early = read();`,
  });
  const files = {
    ...appShowing('early', `import { early } from 'x/a';`),
    ...cycle,
    'labels/en.json': { a: { b: 'text' } },
  };
  expect(await shownBy(await buildCleanly(files))).toBe('text');
});

describe('fallback', () => {
  const files = {
    ...showingLabels('a.region', 'a.language', 'a.default', 'a.empty'),
    'src/labels/en-us.json': {
      a: { region: 'en', language: 'en', default: 'en', empty: 'en', unused: 'en' },
    },
    'src/labels/es.json': { a: { region: 'es', language: 'es', empty: 'es' } },
    'src/labels/es-mx.json': { 'a.region': 'mx', 'a.empty': '' },
  };
  const config = { locales: ['es_MX', 'en-US'], defaultLocale: 'en_US' };

  test('goes key by key, however a locale is spelled, and is reported', async () => {
    const result = await buildCleanly(files, config, [2602]);
    expect(await shownBy(result, 'es_MX/')).toEqual(['mx', 'es', 'en', '']);
    expect(await shownBy(result)).toEqual(['en', 'en', 'en', 'en']);
    expect(result.diagnostics).toMatchObject([
      { level: 2, message: '2 labels fell back in "es_MX": a.default (to en-US), a.language (to es)' },
    ]);
  });

  test('goes through the script that a region implies', async () => {
    const chinese = {
      ...showingLabels('a.b'),
      'labels/zh.json': { 'a.b': '简' },
      'labels/zh-Hant.json': { 'a.b': '繁' },
    };
    expect(
      await shownBy(await buildCleanly(chinese, { locales: ['zh', 'zh_TW'] }, [2602]), 'zh_TW/'),
    ).toEqual(['繁']);
  });

  test('fails a strict build', async () => {
    expect(await buildProject(files, { ...config, strictLabels: true })).toMatchObject({
      success: false,
      diagnostics: [{ code: 2602, level: 1 }],
    });
  });

  test('still reaches the default locale when that is not built', async () => {
    expect(await shownBy(await buildCleanly(files, { locales: ['es'] }, [2602]))).toEqual([
      'es',
      'es',
      'en',
      'es',
    ]);
  });
});

test('a label that exists nowhere, or not in the default locale, is an error at its import', async () => {
  const result = await buildProject({
    ...showingLabels('a.titel', 'a.spanish'),
    'labels/en.json': { a: { title: '' } },
    'labels/es.json': { a: { spanish: '' } },
  });
  expect(places(result, result.projectDir)).toEqual([
    '2601 src/modules/x/app/app.js:2:16',
    '2601 src/modules/x/app/app.js:3:16',
  ]);
  expect(result.diagnostics).toMatchObject([
    { hint: 'Did you mean "a.title"?' },
    { message: 'The label "a.spanish" has no text for "en"' },
  ]);
});

test("each package's own label is used until the project translates it", async () => {
  const kit = (name) => ({
    [`node_modules/${name}/package.json`]: {
      name,
      lwc: {
        modules: [{ dir: '.' }, { name: '@salesforce/label/kit.ok', path: 'ok.js' }],
        expose: [`${name}/a`],
      },
    },
    [`node_modules/${name}/ok.js`]: `export default 'OK from ${name}';`,
    [`node_modules/${name}/${name}/a/a.js`]: `export { default } from '@salesforce/label/kit.ok';`,
  });
  const files = {
    ...appShowing(
      '[one, two, l0]',
      `import one from 'one/a'; import two from 'two/a'; ${importing('kit.ok')}`,
    ),
    ...kit('one'),
    ...kit('two'),
    'lwc.config.json': { modules: [{ npm: 'one' }, { npm: 'two' }] },
    'labels/es.json': { kit: { ok: 'Vale' } },
  };
  const result = await buildCleanly(files, { locales: ['en', 'es'] });
  expect(await shownBy(result)).toEqual(['OK from one', 'OK from two', 'OK from one']);
  expect(await shownBy(result, 'es/')).toEqual(['Vale', 'Vale', 'Vale']);
});

test('XML values stay text, in the encoding that the file declares', async () => {
  const values = { a: '007', b: 'true', c: '<![CDATA[<b> & ]]>&lt;&#233;', d: '', constructor: ' é ' };
  const labels = Object.entries(values).map(
    ([name, value]) => `<labels><fullName>${name}</fullName><value>${value}</value></labels>`,
  );
  const xml = `<?xml version="1.0" encoding="ISO-8859-1"?><CustomLabels>${labels.join('')}</CustomLabels>`;
  const files = {
    ...showingLabels(...Object.keys(values).map((name) => `c.${name}`)),
    'labels/A.labels-meta.xml': Buffer.from(xml, 'latin1'),
  };
  expect(await shownBy(await buildCleanly(files))).toEqual(['007', 'true', '<b> & <é', '', ' é ']);
});

test('every broken label file is reported, with its place', async () => {
  const result = await buildProject({
    ...showingLabels('a.b'),
    'labels/de.json': '{\n  "a": { "b": "x",\n    "b": "y" }\n}',
    'labels/en.json': '{ "a": { "b": ["x"] } }',
    'labels/es.json': '{ "a": ',
    'labels/fr.translation-meta.xml': '<Translations>\n<a></b>',
  });
  expect(places(result, result.projectDir)).toEqual([
    '2603 labels/de.json:3:5',
    '2603 labels/en.json:1:15',
    '2202 labels/es.json:1:8',
    '2202 labels/fr.translation-meta.xml:2:4',
  ]);
});

test('the pseudo-locale marks and lengthens text, and spares placeholders', async () => {
  const files = { ...showingLabels('a.b'), 'labels/en.json': { a: { b: 'Save {0} <b>now</b>' } } };
  const result = await buildCleanly(files, { locales: ['en', 'en-XA'], strictLabels: true });
  expect(await shownBy(result, 'en-XA/')).toEqual(['[Šáṽé {0} <b>ñóŵ</b>········]']);
});

test('a label file means the same with a comment, for which it takes the full parser', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a{}[]:,"\\/ \n€'), maxLength: 6 });
  const pairs = fc.sample(fc.tuple(text, text), { seed: 1, numRuns: 60 });
  const members = (list) => list.map((pair) => pair.map((each) => JSON.stringify(each)).join(' :\n'));
  const named = pairs.map(([, value], index) => [`k${index}`, value]);
  // The second object repeats keys with other texts, so the errors show each entry's name and place.
  for (const [odd, succeeds] of [
    [[], true],
    [[...pairs, ...pairs.map(([key]) => [key, 'other'])], false],
  ]) {
    const source = `{ "a": {${members(named)}}, "odd": { "empty": {}, "deep": {${members(odd)}} } }`;
    const [plain, commented] = await Promise.all(
      [source, `${source} // end`].map(async (labels) => {
        const files = { ...showingLabels(...named.map(([key]) => `a.${key}`)), 'labels/en.json': labels };
        const { success, diagnostics, buildDir } = await buildProject(files, {
          externals: { lwc: '/lwc.js' },
        });
        return [
          success,
          diagnostics.map(({ message, location }) => [message, location]),
          success && contentsOf(buildDir),
        ];
      }),
    );
    expect(plain).toEqual(commented);
    expect(plain[0]).toBe(succeeds);
  }
});
