import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from 'quayside';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { host } from '../support/browser.js';
import { launchChromium } from '../support/chromium.js';
import { serveProject } from '../support/dev.js';
import { component, install, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

// The parser that the base components bring refuses every date east of Greenwich.
const ZONES = ['Europe/Paris', 'America/Los_Angeles', 'Pacific/Kiritimati', 'Asia/Kathmandu', 'UTC'];
const LOCALES = `en-US en-AU en-GB en-CA fr fr-CA de-CH es-MX pt-PT sv fi ru bg hu tr el vi he ar-EG ar-SA fa
  ur hi mr bn my th ja ko zh-TW is ar-u-ca-islamic-umalqura`.split(/\s+/);

const DAYS = ['2024-02-29', '1969-12-31', '2101-01-01'].concat(
  Array.from(
    { length: 10 },
    (_, at) => `2026-${String(at + 3).padStart(2, '0')}-${String(at * 3 + 2).padStart(2, '0')}`,
  ),
);
const TIMES = ['00:00', '00:30', '04:05', '11:59', '12:00', '12:30', '16:30', '19:00', '23:45'];
const NUMBERS = ['0', '7', '-1.5', '0.025', '1234.5', '-12345678.125'];
const CASES = {
  'date-short': DAYS,
  'date-medium': DAYS,
  'date-long': DAYS,
  'time-short': TIMES.map((time) => `${time}:00.000`),
  'time-medium': TIMES.map((time) => `${time}:09.000`),
  datetime: ['2026-03-15T16:30:00.000Z', '2026-09-01T07:15:00.000Z', '2025-12-31T23:00:00.000Z'],
  number: NUMBERS,
  currency: NUMBERS,
  percent: NUMBERS,
};
const ATTRIBUTES = {
  currency: 'type="number" formatter="currency"',
  percent: 'type="number" formatter="percent"',
};

const fieldFor = (name, [type, style] = name.split('-')) =>
  `<lightning-input class="${name}" label="${name}" ${ATTRIBUTES[name] ?? `type="${type}"`} ${
    style ? `${type}-style="${style}"` : type === 'datetime' ? '' : 'step="0.001"'
  }></lightning-input>`;
const FILES = {
  'lwc.config.json': { modules: [{ dir: 'src/modules' }, { npm: 'lightning-base-components' }] },
  'src/modules/x/app/app.js': component(),
  'src/modules/x/app/app.html': `<template>${Object.keys(CASES)
    .map((name) => fieldFor(name))
    .join('')}</template>`,
};
const withBase = (folder) => install(folder, { 'lightning-base-components': 'lightning-base-components' });

let browser, folder, built;
beforeAll(async () => {
  folder = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'quayside-test-')));
  writeFiles(folder, FILES);
  const config = { locales: LOCALES, buildDir: path.join(folder, 'dist') };
  [browser, built] = await Promise.all([
    launchChromium(),
    build({ projectDir: withBase(folder), ...config }),
  ]);
  if (!built.success) throw new Error(JSON.stringify(built.diagnostics));
});
afterAll(async () => {
  await browser?.close();
  fs.rmSync(folder, { recursive: true, force: true });
});

async function open(url, timezoneId) {
  const page = await browser.newPage({ timezoneId });
  onTestFinished(() => page.close());
  await page.goto(url);
  await page.locator('.percent input').waitFor();
  return page;
}
const openLocale = async (locale, zone = ZONES[0]) => open(`${await host(built.buildDir)}${locale}/`, zone);

/** In the page: shows each value, empties the field, enters what it showed, and lists what came out otherwise. */
async function enterWhatIsShown(app, cases) {
  const inputsIn = (element) =>
    [...(element.shadowRoot?.querySelectorAll('*') ?? [])].flatMap((child) =>
      child.localName === 'input' ? [child] : inputsIn(child),
    );
  const rendered = async () => {
    for (let turn = 0; turn < 20; turn++) await Promise.resolve();
  };
  const enter = async (input, text) => {
    input.focus();
    await rendered();
    input.value = text;
    for (const type of ['input', 'change'])
      input.dispatchEvent(new Event(type, { bubbles: true, composed: type === 'input' }));
    await rendered();
    input.blur();
    await rendered();
  };
  const wrong = [];
  for (const [name, values] of Object.entries(cases)) {
    const field = app.shadowRoot.querySelector(`.${name}`);
    const inputs = inputsIn(field);
    for (const value of values) {
      // A currency or a percentage shows its bare number for editing, and refuses the keys of its symbols.
      for (const isFocused of { number: [false, true], currency: [true], percent: [true] }[name] ?? [false]) {
        field.value = value;
        await rendered();
        if (isFocused) inputs[0].focus();
        await rendered();
        const shown = inputs.map((input) => input.value);
        for (const input of inputs) await enter(input, '');
        const emptied = field.value;
        for (const [index, input] of inputs.entries()) await enter(input, shown[index]);
        const isSame =
          field.type === 'number' ? Number.parseFloat(field.value) === Number(value) : field.value === value;
        if (emptied || !isSame || !field.checkValidity())
          wrong.push(`${name}: ${value} shows as ${shown.join(' ')}, and gives ${field.value}`);
      }
    }
  }
  return wrong;
}

test.each(LOCALES.map((locale, index) => [locale, ZONES[index % ZONES.length]]))(
  'in %s and %s, a field takes back what it shows',
  async (locale, zone) => {
    const page = await openLocale(locale, zone);
    expect(await page.locator('x-app').evaluate(enterWhatIsShown, CASES)).toEqual([]);
  },
);

async function typed(page, name, text) {
  const input = page.locator(`.${name} input`);
  await input.focus();
  await input.fill('');
  await input.pressSequentially(text);
  await input.press('Tab');
  return page.locator(`.${name}`).evaluate((field) => (field.checkValidity() ? field.value : 'invalid'));
}

test.each([
  [
    'en-AU',
    ['time-short', '4:30 pm', '16:30:00.000'],
    ['time-short', '12:15AM', '00:15:00.000'],
    ['time-short', '4:30', 'invalid'],
    ['time-short', '4:75 pm', 'invalid'],
    ['date-medium', '3 sep 2026', '2026-09-03'],
    ['date-medium', '3 Ju 2026', 'invalid'],
    ['date-medium', '31 Feb 2026', 'invalid'],
  ],
  [
    'fr',
    ['date-medium', '3 févr 2026', '2026-02-03'],
    ['time-short', '25:00', 'invalid'],
    ['number', '-1,5', '-1.5'],
  ],
  [
    'ar-EG',
    ['number', '-١.٥', '-1.5'],
    ['number', '15', '15'],
    ['number', '2k', '2000'],
    ['number', '1-2', 'invalid'],
  ],
  ['th', ['date-short', '15/3/2569', '2026-03-15']],
])('in %s, keys give the value that was meant, or none', async (locale, ...rows) => {
  const page = await openLocale(locale);
  for (const [name, text, value] of rows)
    expect([text, await typed(page, name, text)]).toEqual([text, value]);
});

test('the dev server gives fields the same readers', async () => {
  const { url } = await serveProject(withBase(project(FILES)), { locales: ['en', 'hi'] });
  expect(await typed(await open(`${url}hi/`, ZONES[0]), 'time-short', '4:30 pm')).toBe('16:30:00.000');
});
