// Runs the fast path and the official compiler over the same scripts, and compares their syntax trees.
import fc from 'fast-check';
import { transform } from 'quayside';
import { describe, expect, test } from 'vitest';
import { compileFast } from '../../src/lwc/shortcuts/fast-path/fast-path.ts';
import { Unsure } from '../../src/lwc/shortcuts/fast-path/script.ts';
import { isListed } from '../../src/lwc/shortcuts/listed.ts';
import { probeScripts } from '../../src/lwc/shortcuts/probe/probe-scripts.ts';
import { scriptSamples } from '../../src/lwc/shortcuts/probe/samples.ts';
import { transformFile } from '../../src/lwc/transform/transform-file.ts';
import { parseScript } from '../../src/syntax/parse.ts';
import { component, fixture, installed } from '../support/project.js';
import { generatedScript } from './generated-scripts.js';
import { normalise } from './normalise.js';
import { OTHER_LWC, projectWith, settingsFor, sourcesUnder, UNDER_TEST } from './under-test.js';

// The longest scripts are mostly method bodies and lists of imports, too slow to compile again for every release.
const MOST_CHARACTERS = OTHER_LWC ? 10_000 : Infinity;
const scriptsUnder = (folder) =>
  sourcesUnder(folder, '.js').filter(({ source }) => source.length < MOST_CHARACTERS);

describe.each(UNDER_TEST)('with %s', (lwc) => {
  const settingsWith = (options) => settingsFor(lwc, options);

  /** Whether the script took the fast path. If it did, the official compiler must agree. */
  async function compare({ file = '/x/thing/thing.js', source, ...more }, settings) {
    const job = {
      kind: 'script',
      file,
      filename: file,
      source,
      namespace: 'x',
      name: 'myThing',
      scoped: false,
      ...more,
    };
    const fast = compileFast(parseScript(source), job, settings, await import(settings.compilers.shared));
    if (fast instanceof Unsure) return false;
    const official = await transformFile(job, settings);
    expect(official.diagnostics, source).toEqual([]);
    const [actual, expected] = [normalise(fast.code, source), normalise(official.code, source)];
    if (JSON.stringify(actual) !== JSON.stringify(expected))
      expect(actual, `${file}\n${fast.code}\n${official.code}`.slice(0, 4000)).toEqual(expected);
    return true;
  }

  test.skipIf(OTHER_LWC)('the installed version is on the list', () => {
    expect(isListed(settingsWith({}).version)).toBe(true);
    expect(isListed('9.99.0')).toBe(false);
  });

  test("the probe's scripts take the fast path, and agree in every API version", async () => {
    const settings = { ...settingsWith({}), hasOwnApiVersions: true };
    for (const job of scriptSamples()) expect(await compare(job, settings), job.source).toBe(true);
    expect(await probeScripts(settings, (job) => transformFile(job, settings))).toEqual([]);
  });

  test('over 95% of real scripts take the fast path, and mean the same', async ({ annotate }) => {
    const settings = settingsWith({});
    const scripts = [
      ...scriptsUnder(installed('lightning-base-components/src')),
      ...scriptsUnder(fixture('')),
    ];
    const others = ['scopedImports', 'external'].flatMap((folder) =>
      scriptsUnder(installed(`lightning-base-components/${folder}`)),
    );
    let taken = 0;
    for (const script of scripts) taken += Number(await compare(script, settings));
    for (const script of others) await compare(script, settings);
    await annotate(`${taken} of ${scripts.length} scripts took the fast path`);
    expect(taken / scripts.length).toBeGreaterThan(0.95);
  }, 180_000);

  test.each([
    [{}, 700],
    [{ apiVersion: 59 }, 250],
    [
      {
        apiVersion: 61.5,
        enableSyntheticElementInternals: true,
        componentFeatureFlagModulePath: '@flag/a',
        dynamicImports: { strictSpecifier: false },
      },
      250,
    ],
  ])(
    'generated scripts mean the same, given %j',
    async (options, count) => {
      const settings = settingsWith(options);
      const numRuns = count * Number(process.env.FAST_PATH_FACTOR ?? 1);
      let taken = 0;
      const agrees = async (source, isLibrary) =>
        void (taken += Number(await compare({ source, isLibrary }, settings)));
      await fc.assert(fc.asyncProperty(generatedScript, fc.constantFrom(false, false, false, true), agrees), {
        seed: 2026,
        numRuns,
      });
      expect(taken).toBeGreaterThan(numRuns / 5);
    },
    600_000,
  );

  test('the option sends a script to the official compiler', async () => {
    const options = { namespace: 'x', name: 'a', baseDir: projectWith(lwc) };
    // Only the official compiler prints a script anew.
    const source = component('spaced(   ) {}');
    expect((await transform(source, 'a.js', options)).code).toContain('spaced(   )');
    expect((await transform(source, 'a.js', { ...options, fastPath: false })).code).toContain('spaced()');
  });
});
