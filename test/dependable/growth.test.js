import { expect, test } from 'vitest';
import { GROWING } from '../support/growing.js';
import { node, project } from '../support/project.js';

// No clock is read. V8 counts how often each block of Quayside's own code runs, which is the same on every machine.
// `bench/scaling.js` times the same inputs, and so covers the other tools and Node's built-ins too.
const COUNT_STEPS = `import { Session } from 'node:inspector/promises';
  import { writeFiles } from ${JSON.stringify(new URL('../support/write-files.js', import.meta.url))};
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  const { GROWING } = await import(${JSON.stringify(new URL('../support/growing.js', import.meta.url))});
  const steps = {};
  for (const [index, { name, size, files, run }] of GROWING.entries()) {
    steps[name] = [];
    for (const [round, count] of [1, 1, ...[1, 10].map((factor) => 1 + factor * Math.max(size / 10, 30))].entries()) {
      const folder = [process.argv[1], index, round].join('/');
      writeFiles(folder, files(count));
      if (!(await run(folder, count))) throw new Error(name + ' did not end as it should');
      const { result } = await session.post('Profiler.takePreciseCoverage');
      const own = result.filter(({ url }) => url.startsWith(${JSON.stringify(new URL('../../dist/', import.meta.url))}));
      steps[name].push(own.flatMap(({ functions }) => functions).flatMap(({ ranges }) => ranges).reduce((sum, range) => sum + range.count, 0));
    }
  }
  console.log(JSON.stringify(steps));`;

// Equal runs differ by some hundreds of steps, so a smaller growth says nothing.
const NOISE = 3_000;

test('ten times the input takes about ten times the steps', async () => {
  const { stdout, stderr } = await node(['--input-type=module', '-e', COUNT_STEPS, project()]);
  expect(stderr).toBe('');
  const ratios = Object.entries(JSON.parse(stdout)).map(([name, [, fixed, small, large]]) => [
    name,
    (large - fixed) / Math.max(small - fixed, NOISE),
  ]);
  expect(ratios.map(([name]) => name)).toEqual(GROWING.map(({ name }) => name));
  expect(ratios.filter(([, ratio]) => !(ratio < 15))).toEqual([]);
}, 180_000);
