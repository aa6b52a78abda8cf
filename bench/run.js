import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { launchChromium } from '../test/support/chromium.js';
import { CASES, writeWorkload } from './cases.js';
import { checkComponent, checkLibrary, checkPage } from './check-output.js';
import { gzipSize, measureProcess, median } from './measure.js';

const { values: flags } = parseArgs({
  options: { runs: { type: 'string', default: '3' }, only: { type: 'string', default: '' } },
});
const titleOf = ({ workload, name }) => `${workload}: ${name}`;
const cases = CASES.filter((each) => new RegExp(flags.only).test(titleOf(each))).map((each) => ({
  ...each,
  samples: [],
}));
const workloads = Object.fromEntries(
  [...new Set(cases.map(({ workload }) => workload))].map((name) => [name, writeWorkload(name)]),
);

// The cases take turns, so that a slow spell of the machine falls on all of them.
for (let run = 1; run <= Number(flags.runs); run++) {
  for (const each of cases) {
    console.error(`run ${run} of ${flags.runs}: ${titleOf(each)}`);
    await runCase(each, run);
  }
}
const figures = Object.fromEntries(cases.map((each) => [titleOf(each), summarize(each)]));
console.log(`\nMedians of ${flags.runs}; ${os.availableParallelism()} cores; Node ${process.version}`);
console.table(figures);
console.table(
  Object.fromEntries(
    ratios()
      .filter(([, figure]) => figure)
      .map(([name, figure, limit]) => [
        name,
        { figure: round(figure), 'at most': limit, met: figure <= limit },
      ]),
  ),
);

async function runCase(each, run) {
  const workload = workloads[each.workload];
  if (each.measure) return void each.samples.push(await each.measure(workload));
  const out = path.join(workload.project, 'out', each.out ?? each.name.replace(/\W+/g, '-'));
  const args = each.args(workload, out);
  if (!each.isWarm) fs.rmSync(out, { recursive: true, force: true });
  // Another case, such as the dev server's, may have edited the sources since the last build.
  else measureProcess(args);
  const text = each.before?.(workload) ?? workload.expectedText;
  const sample = measureProcess(args);
  each.samples.push(each.isSmall ? JSON.parse(sample.printed) : sample);
  if (run > 1) return;

  each.gzip = gzipSize(out);
  if (workload.isLibrary) return checkLibrary(out, workload.count);
  const browser = await launchChromium();
  await (each.isSmall ? checkComponent(browser, out) : checkPage(browser, out, text)).finally(() =>
    browser.close(),
  );
}

function summarize({ samples, isSmall, gzip, measure }) {
  const middle = (field) => round(median(samples.map((sample) => sample[field])));
  if (measure) return Object.fromEntries(Object.keys(samples[0]).map((field) => [field, middle(field)]));
  if (isSmall) return { 'first call (ms)': middle('first'), 'later calls (ms)': middle('later') };
  return { seconds: middle('seconds'), 'peak MB': middle('megabytes'), 'gzip kB': round(gzip) };
}

function ratios() {
  const over = (a, b, field = 'seconds') => figures[a]?.[field] / figures[b]?.[field];
  const perWorkload = ['generated', 'base'].flatMap((workload) => {
    const [peer] = ['Rolldown', 'Rollup']
      .map((name) => `${workload}: ${name}`)
      .filter((title) => figures[title])
      .toSorted((a, b) => figures[a].seconds - figures[b].seconds);
    return [
      [`${workload}: cold, over the fastest peer`, over(`${workload}: cold`, peer), 0.8],
      [`${workload}: nothing changed`, over(`${workload}: nothing changed`, peer), 0.1],
      [`${workload}: dev server ready`, over(`${workload}: dev`, peer), 0.15],
      [`${workload}: one template edited`, over(`${workload}: one template edited`, peer), 0.5],
      [`${workload}: gzip size`, over(`${workload}: cold`, peer, 'gzip kB'), 1],
    ];
  });
  const overVite = Object.entries({ generated: [0.6, 0.4, 0.5], 'base page': [0.6, 0.2, 0.3] }).flatMap(
    ([workload, limits]) =>
      ['empty cache (s)', 'started again (s)', 'reload (s)'].map((field, index) => [
        `${workload}: dev, ${field.slice(0, -4)}, over Vite`,
        over(`${workload}: first page, Quayside`, `${workload}: first page, Vite`, field),
        limits[index],
      ]),
  );
  return [
    ...perWorkload,
    ...overVite,
    ['base: compile(), over Rollup', over('base: compile()', 'base: Rollup'), 0.5],
    ['20 locales over one', over('locales: cold', 'generated: cold'), 1.2],
    ['10,000 components over 1,000', over('large: cold', 'generated: cold'), 11],
    ['base: peak MB', figures['base: cold']?.['peak MB'], 1200],
    ['release with TypeScript 6', over('library: release', 'library: typescript2'), 0.5],
    ['release with TypeScript 7', over('library-7: release', 'library: typescript2'), 0.5],
    ['dev: edit to DOM (ms)', figures['generated: dev']?.['edit to DOM (ms)'], 50],
    ['dev: edit to DOM on 10,000 components (ms)', figures['large: dev']?.['edit to DOM (ms)'], 50],
    ['dev: edit to DOM, over 100 components', over('generated: dev', 'hundred: dev', 'edit to DOM (ms)'), 2],
    ['dev: heap after 500 edits, over 100', figures['generated: dev']?.['heap growth'], 1.1],
    ['base: compile(), peak MB', figures['base: compile()']?.['peak MB'], 1500],
    ['10,000 components: peak MB', figures['large: cold']?.['peak MB'], 3000],
    ...['first call (ms)', 'later calls (ms)'].map((field) => [
      `three files: ${field.slice(0, -5)}, over Rollup`,
      over('generated: small, Quayside', 'generated: small, Rollup', field),
      0.7,
    ]),
  ];
}

function round(value) {
  return Number(value.toPrecision(value < 1000 ? 3 : 4));
}
