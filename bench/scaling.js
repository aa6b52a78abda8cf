// What ten times the input costs, for each way in which an input can grow.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { GROWING } from '../test/support/growing.js';
import { writeFiles } from '../test/support/write-files.js';
import { median } from './measure.js';

const RUNS = 3;

async function millisecondsFor({ name, files, run }, count) {
  const folder = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'quayside-scaling-')));
  try {
    writeFiles(folder, files(count));
    const start = performance.now();
    if (!(await run(folder, count))) throw new Error(`${name} did not end as it should, with ${count}`);
    return performance.now() - start;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const figures = {};
for (const growth of GROWING.filter(({ name }) => new RegExp(process.argv[2] ?? '').test(name))) {
  const counts = [growth.size, growth.size * 10];
  const samples = counts.map(() => []);
  await millisecondsFor(growth, growth.size);
  for (let run = 0; run < RUNS; run++)
    for (const [index, count] of counts.entries()) samples[index].push(await millisecondsFor(growth, count));
  const [small, large] = samples.map(median);
  figures[growth.name] = {
    count: growth.size,
    ms: Math.round(small),
    'ms for ten times': Math.round(large),
    ratio: Number((large / small).toFixed(1)),
  };
}
console.table(figures);
