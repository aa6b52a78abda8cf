import { IntlMessageFormat } from 'intl-messageformat';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, shownBy } from '../support/app.js';
import { chooser } from '../support/random.js';

async function pseudoLocalized(texts) {
  const imports = texts.map((_, index) => `import t${index} from '@salesforce/label/a.t${index}';`);
  const files = {
    ...appShowing(`[${texts.map((_, index) => `t${index}`)}]`, imports.join('')),
    'labels/en.json': { a: Object.fromEntries(texts.map((text, index) => [`t${index}`, text])) },
  };
  return shownBy(await buildCleanly(files, { locales: ['en', 'en-XA'] }), 'en-XA/');
}

const TEXTS = [
  'cat',
  ' ',
  "cat's ",
  "''",
  "'{' ",
  "'}' ",
  "'<' ",
  "'#' ",
  '# ',
  '{name}',
  '{ n, number, ::currency/EUR }',
  '{n, number, percent}',
  '{day, date, ::yMMMd}',
  '{day, time, short}',
];

function message(pick, depth) {
  const inner = () => message(pick, depth + 1);
  const parts = [
    () => `{n, plural, ${pick(['', 'offset:1 '])}=0 {${inner()}} one{${inner()}}\n other {${inner()}} }`,
    () => `{ n , selectordinal, two {${inner()}} other {${inner()}}}`,
    () => `{kind,select,ship{${inner()}}other{${inner()}}}`,
    () => `<b>${inner()}</b>`,
  ];
  return Array.from({ length: pick([1, 2, 3]) }, () =>
    depth < 3 && pick([true, false]) ? pick(parts)() : pick(TEXTS),
  ).join('');
}

test('an ICU message formats as it did, with all its words accented', async () => {
  const { pick } = chooser(12);
  const messages = Array.from({ length: 150 }, () => message(pick, 0));
  for (const [index, pseudo] of (await pseudoLocalized(messages)).entries()) {
    for (const n of [0, 1, 2, 7]) {
      const values = {
        n,
        kind: n % 2 ? 'ship' : 'boat',
        name: 'Ann',
        day: 0,
        b: (parts) => `*${parts.join('')}*`,
      };
      const [plain, accented] = [messages[index], pseudo].map((text) =>
        new IntlMessageFormat(text, 'en').format(values),
      );
      expect(accented.replace(/·+]$/, ']'), messages[index]).toBe(
        `[${plain.replaceAll('cat', 'çáţ').replaceAll("'s", "'š")}]`,
      );
    }
  }
});

test('other placeholders stay, and text that is no ICU message is still accented', async () => {
  const expected = {
    "Drop '{name}' now": "Ðŕóþ '{name}' ñóŵ",
    'a {{name}} ${b} {!c} %s %1$d &amp; a': 'á {{name}} ${b} {!c} %s %1$d &amp; á',
    '<a href="{url}">a</a> https://a.test/{id}/a a': '<a href="{url}">á</a> https://a.test/{id}/a á',
    '{n, plural, one {https://a.test} other {a}}': '{n, plural, one {https://a.test} other {á}}',
    'a } a { a': 'á } á { á',
    '{n, plural, one {a': '{n, plural, one {á',
  };
  const shown = await pseudoLocalized(Object.keys(expected));
  expect(shown.map((text) => text.replace(/^\[|·+]$/g, ''))).toEqual(Object.values(expected));
});

test('a choice grows by its longest branch', async () => {
  expect(await pseudoLocalized(['{n, plural, one {# cat} other {# cats, ok}}'])).toEqual([
    '[{n, plural, one {# çáţ} other {# çáţš, óķ}}····]',
  ]);
});
