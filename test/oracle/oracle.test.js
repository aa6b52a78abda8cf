// Seeded programs must log and render the same when Quayside builds or serves them as when the browser runs their sources.
// ORACLE_PROGRAMS sets how many there are, and ORACLE_SEED the first seed.
import { build } from 'quayside';
import { expect, test } from 'vitest';
import { IS_ROLLDOWN } from '../support/app.js';
import { host, visit } from '../support/browser.js';
import { project } from '../support/project.js';
import { application, GLOBALS, installedAsPackage } from './programs.js';
import { unbundled } from './unbundled.js';
import { serveProject } from '../support/dev.js';

const COUNT = Number(process.env.ORACLE_PROGRAMS ?? 40);
const FIRST = Number(process.env.ORACLE_SEED ?? 1);
const PROGRAMS_IN_A_BUILD = 20;
const OUT_OF_ORDER = 2410;

const batches = Array.from({ length: Math.ceil(COUNT / PROGRAMS_IN_A_BUILD) }, (_, index) => {
  const seeds = Array.from(
    { length: PROGRAMS_IN_A_BUILD },
    (_, step) => FIRST + index * PROGRAMS_IN_A_BUILD + step,
  );
  return [seeds[0], seeds.at(-1), seeds, index % 2 === 0];
});

/** Any two of the first three settings meet in all four ways. From one batch to the next, the other ways of all three come up. */
const settingsFor = (isEven) => [
  { format: 'esm', sourcemap: false, minify: isEven },
  { format: 'esm', sourcemap: true, minify: !isEven, fastPath: isEven },
  { format: 'amd', sourcemap: false, minify: !isEven, bundle: ['*/m1', '*/m4'] },
  { format: 'amd', sourcemap: true, minify: isEven, target: isEven ? undefined : 'es2019' },
];

async function logsAt(url) {
  const page = await visit(url);
  await page.waitForFunction('Boolean(globalThis.finished)');
  const logs = await page.evaluate('finished');
  await page.close();
  return logs;
}

test.each(batches)('programs %i to %i', { timeout: 180_000 }, async (_first, _last, seeds, isEven) => {
  const { files, programs } = application(seeds);
  const expected = await logsAt(await host(unbundled(files)));
  const hasThrown = (log) => log.at(-1).startsWith('threw');
  expect(Object.values(expected).filter(hasThrown).length).toBeLessThan(seeds.length / 3);

  const projectDir = project(files);
  for (const settings of settingsFor(isEven)) {
    const { format: _, fastPath, bundle, ...prod } = settings;
    const format = IS_ROLLDOWN ? 'esm' : settings.format;
    const { diagnostics, buildDir } = await build({
      projectDir,
      bundle,
      compilerConfig: { format, define: GLOBALS, lwcOptions: { fastPath }, outputConfigs: { prod } },
    });
    // Only a cycle can make the order impossible to keep, and then the build has to say so. Rolldown keeps it even then.
    const isAbout = ({ namespace, hasCycle }, { code, message }) =>
      !IS_ROLLDOWN && hasCycle && code === OUT_OF_ORDER && message.includes(`${namespace}/`);
    const unexpected = diagnostics.filter((each) => !programs.some((one) => isAbout(one, each)));
    expect(unexpected, JSON.stringify(settings)).toEqual([]);

    const actual = await logsAt(await host(buildDir));
    for (const program of programs) {
      const { namespace, files: sources } = program;
      const context = `${namespace}, ${JSON.stringify(settings)}\n${Object.entries(sources).flat().join('\n')}`;
      const isWarned = diagnostics.some((each) => isAbout(program, each));
      const compared = (log) => (isWarned ? log.length : log);
      expect.soft(compared(actual[namespace]), context).toEqual(compared(expected[namespace]));
    }
  }

  // The dev server has one bundler.
  if (IS_ROLLDOWN) return;
  const compilerConfig = { define: GLOBALS, outputConfigs: { dev: { env: { NODE_ENV: 'production' } } } };
  const server = await serveProject(isEven ? projectDir : installedAsPackage({ files, programs }), {
    compilerConfig,
  });
  expect(await logsAt(server.url)).toEqual(expected);
  expect(server.diagnostics).toEqual([]);
});
