import fs from 'node:fs';
import path from 'node:path';
import { build } from 'quayside';
import { expect } from 'vitest';
import { project } from './project.js';

/** For output that is compared and never run. A small cold build spends most of its time on the engine. */
export const WITHOUT_ENGINE = { externals: { lwc: '/lwc.js' } };

/** The build's result, whether the bundler ran, and the reason that the profile gives for that. */
export async function buildWarm(projectDir, config) {
  const result = await build({ projectDir, ...config }, { profile: true });
  const { phases, shortcutsOff } = result.profile;
  const reason = shortcutsOff.find(({ name }) => name === 'stored run')?.reason;
  return { ...result, rolledUp: phases.some(({ name }) => name.includes('tree-shake')), reason };
}

/** In Latin-1, every byte is a character of its own. */
function bytesOf(folder) {
  const files = fs.readdirSync(folder, { recursive: true }).map((name) => [name, path.join(folder, name)]);
  return Object.fromEntries(
    files
      .filter(([, file]) => fs.statSync(file).isFile())
      .map(([name, file]) => [name, fs.readFileSync(file, 'latin1')]),
  );
}

/** Builds with the cache and without it. `config` may be a function, so that each build gets plugins of its own. */
export async function expectSameAsCold(projectDir, config, context) {
  const configNow = () => (typeof config === 'function' ? config() : config);
  const warm = await buildWarm(projectDir, configNow());
  const buildDir = project();
  const cold = await build({ projectDir, ...configNow(), cache: false, buildDir });
  expect(warm.diagnostics, context).toEqual(cold.diagnostics);
  if (cold.success) expect(bytesOf(warm.buildDir), context).toEqual(bytesOf(buildDir));
  fs.rmSync(buildDir, { recursive: true });
  return warm;
}
