import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, modules } from '../support/app.js';
import { visit } from '../support/browser.js';
import { project, quayside } from '../support/project.js';

const MARKUP = '</script><img src=x onerror=alert(1)>';
const FILES = {
  ...appShowing(
    `[title, chart, d3, odd, import('x/lazy'), import('x/other')]`,
    `import title from '@salesforce/label/a.title'; import chart from 'x/chart'; import d3 from 'd3'; import odd from '<img src=y>';`,
  ),
  ...modules({
    'x/chart': `export default () => 'chart';`,
    'x/lazy': `import { big } from 'x/shared'; import { own } from './own'; export default [big, own];`,
    'x/other': `import { big } from 'x/shared'; export default [big];`,
    'x/shared': `export const big = ${JSON.stringify(Array.from({ length: 2000 }, (_, index) => (index * 7919) % 10_007))};`,
  }),
  'src/modules/x/lazy/own.js': 'export const own = [1];',
  'labels/en.json': { a: { title: 'Title', note: MARKUP } },
  'labels/es.json': { a: { title: 'Un título bastante más largo' } },
  'quayside.config.json': {
    externals: ['d3', '<img*'],
    bundle: [{ descriptor: 'x/app', exclude: ['x/ch*'] }],
  },
};

test("the sizes are a build's, and each module has its rule", async () => {
  const folder = project(FILES);
  const { pivots, labels } = JSON.parse((await quayside(['analyze', '--json'], folder)).stdout);
  const { manifest } = await buildCleanly(folder, {}, [2602, 2710]);
  const sum = (files) => files.reduce((all, { size }) => all + size, 0);
  for (const [index, { chunks }] of pivots.entries()) {
    expect(chunks).toHaveLength(manifest.pivots[index].files.length);
    expect(sum(chunks) / sum(manifest.pivots[index].files)).toBeCloseTo(1, 2);
    for (const chunk of chunks) expect(Math.abs(sum(chunk.modules) - chunk.size)).toBeLessThan(5);
  }
  const all = [...pivots[0].chunks.flatMap((chunk) => chunk.modules), ...pivots[0].externals];
  expect(
    Object.fromEntries(all.map(({ specifiers, name, rule }) => [specifiers[0] ?? name, rule])),
  ).toMatchObject({
    'x/chart': 'Has its own chunk: "x/ch*" is excluded from "x/app"',
    'x/lazy': expect.stringContaining('lazy chunk'),
    'x/shared': expect.stringContaining('shared chunk'),
    'src/modules/x/lazy/own.js': expect.stringContaining('Inlined'),
    d3: 'Left out by "d3" in externals',
    lwc: expect.stringContaining('Built apart'),
  });
  expect(labels).toEqual([
    { locale: 'en', total: 2, gaps: [] },
    { locale: 'es', total: 2, gaps: [{ name: 'a.note', text: MARKUP, fallback: 'en' }] },
  ]);
});

test('--why gives the chain, or the nearest name', async () => {
  const folder = project(FILES);
  expect((await quayside(['analyze', '--why', 'x/shared'], folder)).stdout).toMatch(
    /x\/app\/app\.js\n +src\/modules\/x\/lazy\/lazy\.js \(dynamic import\)\n +src\/modules\/x\/shared\/shared\.js\n$/,
  );
  expect(await quayside(['analyze', '--why', 'x/shard'], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('x/shared'),
  });
  expect(fs.readdirSync(folder).toSorted()).toEqual(['labels', 'quayside.config.json', 'src']);
});

test('the page stands alone, explains a module, and keeps names and labels as text', async () => {
  const folder = project(FILES);
  expect((await quayside(['analyze'], folder)).status).toBe(0);
  const requests = [];
  const page = await visit(pathToFileURL(path.join(folder, 'quayside-analysis.html')).href, (tab) =>
    tab.on('request', (request) => requests.push(request.url())),
  );
  await page.getByLabel('src/modules/x/shared/shared.js').click();
  expect(await page.locator('#details li').allTextContents()).toEqual([
    expect.any(String),
    'src/modules/x/app/app.js',
    'src/modules/x/lazy/lazy.js (dynamic import)',
    'src/modules/x/shared/shared.js',
  ]);

  const titles = () => page.locator('.title').evaluateAll((all) => all.map(({ title }) => title));
  const english = await titles();
  await page.locator('#pivot').selectOption('es');
  expect((await titles()).filter((title) => !english.includes(title))).toEqual([
    expect.stringContaining('x-app'),
  ]);
  await page.getByText('<img src=y>').click();
  expect(await page.locator('#labels li').textContent()).toContain(MARKUP);
  expect([await page.locator('img').count(), requests.length, page.errors]).toEqual([0, 1, []]);
});
