// Runs the fast path and the official compiler over the same scripts, and compares their syntax trees.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FileTree } from '../../src/files/file-tree.ts';
import { Packages } from '../../src/packages/packages.ts';
import { filesUnder } from '../../src/files/walk.ts';
import { CHECKED_VERSIONS } from '../../src/lwc/shortcuts/checked-versions.ts';
import { compileFast } from '../../src/lwc/shortcuts/fast-path/fast-path.ts';
import { pickCompilerOptions } from '../../src/lwc/options.ts';
import { Toolchain } from '../../src/lwc/toolchain.ts';
import { transformFile } from '../../src/lwc/transform/transform-file.ts';
import { parseScript } from '../../src/syntax/parse.ts';
import { fixture, installed, link, project } from '../support/project.js';
import { generatedScript } from './generated-scripts.js';
import { normalise } from './normalise.js';

const scriptsUnder = (folder) =>
  filesUnder(new FileTree(), folder)
    .filter(({ relative }) => relative.endsWith('.js') && !/(?:^|\/)(?:dist|node_modules)\//.test(relative))
    .map((entry) => ({ file: entry.path, source: fs.readFileSync(entry.path, 'utf8') }));

describe.each(['lwc', 'lwc8'])('with %s', (lwc) => {
  function settingsWith(options) {
    const folder = project();
    link(installed(lwc), path.join(folder, 'node_modules', 'lwc'));
    const { version, compilers } = new Toolchain(new Packages(new FileTree()), folder);
    return { version, compilers, options: pickCompilerOptions(options), sourcemap: false };
  }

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
    if (!fast) return false;
    const official = await transformFile(job, settings);
    expect(official.diagnostics, source).toEqual([]);
    const [actual, expected] = [normalise(fast.code, source), normalise(official.code, source)];
    const asText = (tree) =>
      JSON.stringify(tree, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));
    if (asText(actual) !== asText(expected))
      expect(actual, `${file}\n${fast.code}\n${official.code}`.slice(0, 4000)).toEqual(expected);
    return true;
  }

  test('the installed version is one that the fast path claims', () => {
    expect(CHECKED_VERSIONS).toContain(settingsWith({}).version);
    expect(CHECKED_VERSIONS.size).toBe(2);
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

  test('an unchecked version, and the option, send everything to the official compiler', async () => {
    const script = { source: 'export default 1;' };
    expect(await compare(script, settingsWith({}))).toBe(true);
    expect(await compare(script, { ...settingsWith({}), version: '9.99.0' })).toBe(false);
    expect(await compare(script, settingsWith({ fastPath: false }))).toBe(false);
  });
});
