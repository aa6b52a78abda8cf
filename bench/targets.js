// What the figures are held to. A figure whose cases did not run is NaN or undefined.
import { BUNDLERS } from './cases.js';

const BOTH = ['generated', 'base'];

/** A row's name, its workloads, its case, the peer's case with the same settings, and its limits for Rollup and for Rolldown. */
const OVER_THE_PEER = [
  ['cold', [...BOTH, 'typescript'], 'cold', 'peer', 0.7, 0.45],
  ['cold, with source maps', BOTH, 'maps', 'peer with maps', 0.8, 0.55],
  ['cold', ['listed LWC'], 'cold', 'peer', 0.7, 0.45],
  ['cold', ['unlisted LWC'], 'cold', 'peer', 0.9, 0.65],
  ['nothing changed', BOTH, 'nothing changed', 'peer', 0.07, 0.07],
  ['nothing changed, with a plugin', BOTH, 'nothing changed with a plugin', 'peer with a plugin', 0.3, 0.3],
  ['one template edited', BOTH, 'one template edited', 'peer', 0.5, 0.3],
  ['one script edited', BOTH, 'one script edited', 'peer', 0.5, 0.3],
];

const ratioIn =
  (figures) =>
  (a, b, field = 'seconds') =>
    figures[a]?.[field] / figures[b]?.[field];

/** Rows of a name and, for each bundler, a figure with its limit. */
export function buildTargets(figures) {
  const over = ratioIn(figures);
  const row = (name, figureOf, ...limits) => [
    name,
    ...BUNDLERS.map((bundler, index) => [figureOf(bundler), limits[index] ?? limits[0]]),
  ];
  const cold = (workload, bundler) => `${workload}: cold, ${bundler}`;
  return [
    ...OVER_THE_PEER.flatMap(([name, workloads, own, peer, ...limits]) =>
      workloads.map((workload) =>
        row(
          `${name}: ${workload}`,
          (bundler) => over(`${workload}: ${own}, ${bundler}`, `${workload}: ${peer}`),
          ...limits,
        ),
      ),
    ),
    ...BOTH.map((workload) =>
      row(
        `gzip size: ${workload}`,
        (bundler) => over(cold(workload, bundler), `${workload}: peer`, 'gzip kB'),
        1,
      ),
    ),
    row('20 locales, over one', (bundler) => over(cold('locales', bundler), cold('generated', bundler)), 1.1),
    row(
      'prerendered, over not',
      (bundler) => over(`first view: prerendered, ${bundler}`, cold('first view', bundler)),
      2,
    ),
    row(
      '10,000 components, over 1,000',
      (bundler) => over(cold('large', bundler), cold('generated', bundler)),
      11,
    ),
    row('peak MB: base', (bundler) => figures[cold('base', bundler)]?.['peak MB'], 1200),
    row('peak MB: base, with source maps', (bundler) => figures[`base: maps, ${bundler}`]?.['peak MB'], 1200),
    row('peak MB: 10,000 components', (bundler) => figures[cold('large', bundler)]?.['peak MB'], 3000),
  ];
}

/** Rows of a name, a figure and its limit. */
export function otherTargets(figures) {
  const over = ratioIn(figures);
  const overVite = Object.entries({ generated: [0.6, 0.4, 0.5], 'base page': [0.6, 0.2, 0.3] }).flatMap(
    ([workload, limits]) =>
      ['empty cache (s)', 'started again (s)', 'reload (s)'].map((field, index) => [
        `${workload}: dev, ${field.slice(0, -4)}, over Vite`,
        over(`${workload}: first page, Quayside`, `${workload}: first page, Vite`, field),
        limits[index],
      ]),
  );
  return [
    ['dev server ready, over the peer', over('generated: dev', 'generated: peer'), 0.15],
    ...overVite,
    ['base: compile(), over Rollup', over('base: compile()', 'base: Rollup with the official plugin'), 0.5],
    ['release with TypeScript 6', over('library: release', 'library: typescript2'), 0.5],
    ['release with TypeScript 7', over('library-7: release', 'library: typescript2'), 0.5],
    ...['empty cache (s)', 'started again (s)'].map((field) => [
      `100 test files: ${field.slice(0, -4)}, over Jest`,
      over('tests: Vitest', 'tests: Jest', field),
      undefined,
    ]),
    [
      'first contentful paint: prerendered, over not',
      over('first view: paint, prerendered', 'first view: paint, blank', 'first contentful paint (ms)'),
      1,
    ],
    ['dev: edit to DOM (ms)', figures['generated: dev']?.['edit to DOM (ms)'], 50],
    ['dev: edit to DOM on 10,000 components (ms)', figures['large: dev']?.['edit to DOM (ms)'], 50],
    ['dev: edit to DOM, over 100 components', over('generated: dev', 'hundred: dev', 'edit to DOM (ms)'), 2],
    ['dev: heap after 500 edits, over 100', figures['generated: dev']?.['heap growth'], 1.1],
    ['base: compile(), peak MB', figures['base: compile()']?.['peak MB'], 1500],
    ...['first call (ms)', 'later calls (ms)'].map((field) => [
      `three files: ${field.slice(0, -5)}, over Rollup`,
      over('generated: small, Quayside', 'generated: small, Rollup', field),
      0.7,
    ]),
  ];
}
