import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, modules, openBuild, shownBy } from '../support/app.js';
import { styleOf } from '../support/browser.js';
import { component, places } from '../support/project.js';

const showingImports = (specifiers, wrap = (list) => list) =>
  appShowing(
    wrap(`[${specifiers.map((_, index) => `m${index}`)}]`),
    specifiers.map((specifier, index) => `\nimport m${index} from '${specifier}';`).join(''),
  );

test('@salesforce/i18n comes from Intl', async () => {
  const expected = {
    lang: ['en-US', 'de', 'hi-IN', 'he'],
    dir: ['ltr', 'ltr', 'ltr', 'rtl'],
    firstDayOfWeek: [1, 2, 1, 1],
    'dateTime.shortDateFormat': ['M/d/yyyy', 'd.M.yyyy', 'd/M/yyyy', 'd.M.yyyy'],
    'dateTime.longDateFormat': ['MMMM d, yyyy', 'd. MMMM yyyy', 'd MMMM yyyy', 'd בMMMM yyyy'],
    'dateTime.shortTimeFormat': ['h:mm a', 'HH:mm', 'h:mm a', 'H:mm'],
    'number.decimalSeparator': ['.', ',', '.', '.'],
    'number.numberFormat': ['#,##0.###', '#,##0.###', '#,##,##0.###', '#,##0.###'],
    'number.percentFormat': ['#,##0%', '#,##0\u00A0%', '#,##,##0%', '#,##0%'],
    'number.currencySymbol': ['€', '€', '€', '€'],
  };
  const locales = ['en_US', 'de', 'hi-in', 'he'];
  const files = showingImports(
    [...Object.keys(expected), 'timeZone'].map((name) => `@salesforce/i18n/${name}`),
  );
  const result = await buildCleanly(files, { locales, i18n: { currency: 'EUR' } });
  for (const [index, locale] of locales.entries()) {
    const timeZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
    expect(await shownBy(result, `${locale}/`)).toEqual([
      ...Object.values(expected).map((values) => values[index]),
      timeZone,
    ]);
  }
});

describe('pivots', () => {
  const countingRuns = () => {
    const plugin = { name: 'counting', runs: 0, buildStart: () => void plugin.runs++ };
    return plugin;
  };
  const config = {
    locales: ['en', 'es', 'es-MX'],
    pivots: { formFactor: ['Large', 'Small'], brand: ['a', 'b'] },
  };

  test('a file may have variants, and only they cause another bundling', async () => {
    const plugin = countingRuns();
    const files = {
      ...showingImports(['@salesforce/client/formFactor', 'x/size']),
      ...modules({ 'x/size': `export default 'wide';` }),
      'src/modules/x/size/size.formFactor-Small.js': `export default 'narrow';`,
      'src/modules/x/app/app.formFactor-Small.css': 'output { color: rgb(0, 0, 9); }',
    };
    const result = await buildCleanly(files, { ...config, compilerConfig: { plugins: [plugin] } });
    expect([plugin.runs, result.manifest.pivots.length]).toEqual([2, 12]);
    expect(await shownBy(result, 'es/brand-b/')).toEqual(['Large', 'wide']);
    const { page } = result.manifest.pivots.find(
      ({ pivot }) => pivot.locale === 'es' && pivot.formFactor === 'Small' && pivot.brand === 'b',
    );
    expect(page).toBe('es/formFactor-Small/brand-b/index.html');
    expect(await shownBy(result, page)).toEqual(['Small', 'narrow']);
    expect([
      await styleOf(await openBuild(result, page), 'output'),
      await styleOf(await openBuild(result), 'output'),
    ]).toEqual(['rgb(0, 0, 9)', 'rgb(0, 0, 0)']);
  });

  test('the closest variant wins', async () => {
    const names = ['v', 'v.locale-es', 'v.locale-es_mx', 'v.brand-b', 'v.brand-b.locale-es'];
    const files = {
      ...showingImports(['./v.js']),
      ...Object.fromEntries(
        names.map((name) => [`src/modules/x/app/${name}.js`, `export default '${name}';`]),
      ),
    };
    const result = await buildCleanly(files, config);
    const pages = ['en/', 'es/', 'es-MX/', 'en/brand-b/', 'es-MX/brand-b/'];
    for (const [index, page] of pages.entries()) expect(await shownBy(result, page)).toEqual([names[index]]);
  });

  test("a fault in a variant is reported in the variant's file", async () => {
    const result = await buildProject(
      { ...appShowing('1'), 'src/modules/x/app/app.brand-b.html': '<div></div>' },
      config,
    );
    expect(places(result, result.projectDir)).toEqual(['1079 src/modules/x/app/app.brand-b.html:1:1']);
  });

  test.each([
    [undefined, 12],
    [['brand'], 2],
    [[], 1],
  ])("a service's plugin with pivots %j is run %i times", async (pivots, runs) => {
    const plugin = countingRuns();
    await buildCleanly(appShowing('1'), {
      ...config,
      mode: 'dev',
      services: [{ pivots, getPlugin: () => plugin }],
    });
    expect(plugin.runs).toBe(runs);
  });
});

describe('static resources', () => {
  const fetching = (list) =>
    `Promise.all(${list}.map((url, index) => fetch(url + ['', '/deep/a b.txt', '/in/zip.txt'][index]).then((response) => response.text())))`;

  test('are files, folders and zips', async () => {
    const files = {
      ...showingImports(
        ['file', 'folder', 'packed'].map((name) => `@salesforce/resourceUrl/${name}`),
        fetching,
      ),
      'staticresources/file.txt': 'file',
      'staticresources/folder/deep/a b.txt': 'folder',
      'staticresources/packed.zip': zipSync({
        in: { 'zip.txt': strToU8('zip') },
        '__MACOSX/junk': strToU8(''),
      }),
      'staticresources/unused.txt': '',
    };
    const result = await buildCleanly(files, { server: { basePath: '/sub' } });
    expect(await shownBy(result)).toEqual(['file', 'folder', 'zip']);
    expect(result.manifest.written.filter((name) => name.startsWith('resources/'))).toHaveLength(3);
  });

  test('that are missing, damaged or lead out of the output are errors', async () => {
    const result = await buildProject({
      ...showingImports(['lgo', 'damaged', 'escaping'].map((name) => `@salesforce/resourceUrl/${name}`)),
      'staticresources/logo.png': '',
      'staticresources/damaged.zip': 'no zip',
      'staticresources/escaping.zip': zipSync({ '../../out.txt': strToU8('') }),
    });
    expect(places(result, result.projectDir)).toEqual([
      '2604 src/modules/x/app/app.js:2:16',
      '2605 staticresources/damaged.zip',
      '2605 staticresources/escaping.zip',
    ]);
    expect(result.diagnostics[0].hint).toBe('Did you mean "logo"?');
  });
});

test('alias globs supply stand-ins', async () => {
  const files = {
    ...showingImports([
      '@salesforce/apex/Crew.list',
      '@salesforce/apex/Crew.other',
      '@salesforce/schema/A.B/c',
      '@salesforce/user/Id',
      '@salesforce/i18n/lang',
    ]),
    ...modules({ 'x/user': `export default 'user';` }),
    'stubs/Crew.list.js': `export default 'list';`,
    'stubs/any.js': `export default 'any';`,
  };
  const alias = {
    '@salesforce/apex/*': './stubs/*.js',
    '@salesforce/{apex,schema}/**': 'stubs/any.js',
    '@salesforce/user/Id': 'x/user',
    '@salesforce/i18n/lang': './stubs/any.js',
  };
  expect(await shownBy(await buildCleanly(files, { alias }))).toEqual(['list', 'any', 'any', 'user', 'any']);
  const broken = await buildProject(files, { alias: { ...alias, '@salesforce/user/Id': './gone.js' } });
  expect(places(broken, broken.projectDir)).toEqual(['2403 src/modules/x/app/app.js:5:16']);
});

test('anything unresolved fails the build, with its importer, the places searched and the nearest name', async () => {
  const result = await buildProject({
    ...modules({ 'x/app': component(`load() { import('@salesforce/apex/A.b'); }`), 'x/button': component() }),
    'src/modules/x/app/app.html': '<template>\n  <x-butten></x-butten>\n</template>',
  });
  expect(places(result, result.projectDir)).toEqual([
    '2007 src/modules/x/app/app.html:2:3',
    '2007 src/modules/x/app/app.js:2:65',
  ]);
  expect(result.diagnostics[0].hint).toContain(`Did you mean "x/button"?\nSearched ${result.projectDir}`);
});
