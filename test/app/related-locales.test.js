import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, contentsOf } from '../support/app.js';
import { serveProject } from '../support/dev.js';
import { installed } from '../support/project.js';

const SHOWING_LABEL = appShowing('text', `import text from '@salesforce/label/a.b';`);
const labelsIn = (locales) =>
  Object.fromEntries(locales.map((locale) => [`labels/${locale}.json`, { a: { b: `~~${locale}~~` } }]));

/** For each locale of a build, the locale whose text its scripts hold. */
async function sourcesOf(files, locales, config) {
  const { buildDir, manifest } = await buildCleanly(
    files,
    { locales, defaultLocale: 'en', ...config },
    [2602],
  );
  const contents = contentsOf(buildDir);
  return Object.fromEntries(
    manifest.pivots.map(({ pivot, files: own }) => [
      pivot.locale,
      own.map(({ path }) => /~~([\w-]+)~~/.exec(contents[path])?.[1]).find(Boolean),
    ]),
  );
}

// The locales that have a text, and the one that each other locale takes its text from.
const INHERITED = [
  [
    ['no', 'zh-TW', 'zh-CN', 'es', 'es-419', 'pt', 'pt-PT', 'en-001', 'sr-Latn', 'sr', 'fr'],
    {
      nb: 'no',
      'nn-NO': 'no',
      'zh-Hant': 'zh-TW',
      'zh-HK': 'zh-TW',
      'zh-Hant-TW': 'zh-TW',
      'zh-Hans': 'zh-CN',
      'es-MX': 'es-419',
      'es-Latn-AR': 'es-419',
      'es-ES': 'es',
      'pt-AO': 'pt-PT',
      'pt-BR': 'pt',
      'en-DE': 'en-001',
      'en-CA': 'en',
      'sr-ME': 'sr-Latn',
      'sr-RS': 'sr',
      ht: 'fr',
    },
  ],
  [
    ['zh', 'zh-HK', 'zh-CN', 'hi', 'en-IN', 'en-US', 'nb', 'no'],
    { 'zh-MO': 'zh-HK', 'zh-TW': 'zh', 'zh-Hans': 'zh', 'hi-Latn': 'hi', 'en-GB': 'en', 'nb-NO': 'nb' },
  ],
];

describe.each(INHERITED)('with texts in %j', (written, expected) => {
  test('labels come from the nearest parent', async () => {
    const files = { ...SHOWING_LABEL, ...labelsIn(['en', ...written]) };
    expect(await sourcesOf(files, Object.keys(expected))).toEqual(expected);
  });

  test('so do variants', async () => {
    const files = {
      ...appShowing('text', `import text from './text.js';`),
      'src/modules/x/app/text.js': `export default '~~en~~';`,
      ...Object.fromEntries(
        written.map((locale) => [
          `src/modules/x/app/text.locale-${locale}.js`,
          `export default '~~${locale}~~';`,
        ]),
      ),
    };
    expect(await sourcesOf(files, Object.keys(expected), { mode: 'dev' })).toEqual(expected);
  });
});

test("a label comes from a language's usual region before it comes from another language", async () => {
  const files = { ...SHOWING_LABEL, ...labelsIn(['en', 'de-DE', 'zh-CN', 'nb', 'fr-CA']) };
  const expected = { 'de-AT': 'de-DE', zh: 'zh-CN', 'zh-TW': 'en', no: 'nb', fr: 'en' };
  expect(await sourcesOf(files, Object.keys(expected))).toEqual(expected);
});

test("every parent locale of CLDR's is followed", async () => {
  const { supplemental } = JSON.parse(
    fs.readFileSync(installed('cldr-core/supplemental/parentLocales.json'), 'utf8'),
  );
  const pairs = Object.entries(supplemental.parentLocales.parentLocale).filter(
    ([, parent]) => parent !== 'und',
  );
  const parents = [...new Set(pairs.map(([, parent]) => parent))];
  const children = pairs.filter(([child]) => !parents.includes(child));
  const files = { ...SHOWING_LABEL, ...labelsIn(['en', ...parents]) };
  expect(
    await sourcesOf(
      files,
      children.map(([child]) => child),
      { mode: 'dev' },
    ),
  ).toEqual(Object.fromEntries(children));
});

test.each([
  [
    ['de', 'en-XA', 'en-US', 'en-GB', 'zh-CN', 'zh-TW', 'es-ES', 'es-MX', 'nb', 'pt-PT', 'pt-BR'],
    {
      'zh-HK': 'zh-TW',
      'zh-Hant, zh;q=0.9': 'zh-TW',
      'zh-SG': 'zh-CN',
      zh: 'zh-CN',
      'es-AR': 'es-MX',
      es: 'es-ES',
      no: 'nb',
      nn: 'nb',
      pt: 'pt-BR',
      'pt-AO': 'pt-PT',
      'en-AU': 'en-GB',
      en: 'en-US',
      'en-XA': 'en-XA',
      'zh;Q=0.1, en-gb;q=0.5': 'en-GB',
      '*, ?, xx': 'de',
    },
  ],
  [['de', 'en', 'zh-CN'], { 'zh-HK, en;q=0.5': 'en', 'zh-HK': 'zh-CN' }],
])('of %j, Accept-Language gets the nearest', async (locales, expected) => {
  const { url } = await serveProject(appShowing('1'), { locales, defaultLocale: 'de' });
  const chosen = {};
  for (const header of Object.keys(expected)) {
    const response = await fetch(url, { headers: { accept: 'text/html', 'accept-language': header } });
    chosen[header] = /lang="(.*?)"/.exec(await response.text())[1];
  }
  expect(chosen).toEqual(expected);
});
