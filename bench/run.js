import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { launchChromium } from '../test/support/chromium.js';
import { serveStatic } from '../test/support/static-server.js';
import { writeBaseWorkload } from './workloads/base.js';

const BUILDERS = { quayside: 'Quayside', rolldown: 'Rolldown', rollup: 'Rollup with oxc-minify' };
const runs = Number(parseArgs({ options: { runs: { type: 'string', default: '3' } } }).values.runs);
const project = path.resolve(import.meta.dirname, '..', '.bench', 'base');

fs.rmSync(project, { recursive: true, force: true });
const { expectedText } = writeBaseWorkload(project);
const samples = Object.fromEntries(Object.keys(BUILDERS).map((builder) => [builder, []]));
// The builders take turns, so that a slow spell of the machine falls on all of them.
for (let run = 1; run <= runs; run++) {
  for (const builder of Object.keys(BUILDERS)) {
    console.error(`run ${run} of ${runs}: ${BUILDERS[builder]}`);
    samples[builder].push(measure(builder));
  }
}
for (const builder of Object.keys(BUILDERS)) await checkInBrowser(builder);

console.log(
  `\n${expectedText}, minified; medians of ${runs}; ${os.availableParallelism()} cores; Node ${process.version}`,
);
console.table(
  Object.fromEntries(Object.entries(BUILDERS).map(([builder, title]) => [title, summary(builder)])),
);

function measure(builder) {
  const script = path.join(import.meta.dirname, 'one-build.js');
  const start = performance.now();
  const printed = execFileSync(process.execPath, [
    script,
    builder,
    project,
    path.join(project, 'out', builder),
  ]);
  return { seconds: (performance.now() - start) / 1000, bytes: Number(printed) };
}

function bundleOf(builder) {
  return fs.readFileSync(path.join(project, 'out', builder, 'main.js'));
}

async function checkInBrowser(builder) {
  const page = '<!doctype html><body><script type="module" src="main.js"></script>';
  const server = await serveStatic({ '/index.html': page, '/main.js': bundleOf(builder) });
  const browser = await launchChromium();
  try {
    const tab = await browser.newPage();
    tab.on('pageerror', (error) => console.error(`${builder}: ${error.message}`));
    await tab.goto(server.url);
    await tab.getByText(expectedText).waitFor();
  } finally {
    await browser.close();
    await server.close();
  }
}

function median(builder, field) {
  const values = samples[builder].map((sample) => sample[field]).toSorted((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}

function summary(builder) {
  const seconds = median(builder, 'seconds');
  return {
    'time (s)': Number(seconds.toFixed(1)),
    'over Rollup': Number((seconds / median('rollup', 'seconds')).toFixed(2)),
    'over Rolldown': Number((seconds / median('rolldown', 'seconds')).toFixed(2)),
    'peak memory (MB)': Math.round(median(builder, 'bytes') / 1e6),
    'gzip (kB)': Math.round(gzipSync(bundleOf(builder)).length / 1000),
  };
}
