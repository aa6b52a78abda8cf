import fs from 'node:fs';
import path from 'node:path';
import { build } from 'quayside';
import { expect } from 'vitest';
import { project } from './project.js';

/** The build's result, and whether the bundler ran. */
export async function buildWarm(projectDir, config) {
  const result = await build({ projectDir, ...config }, { profile: true });
  return { ...result, rolledUp: result.profile.phases.some(({ name }) => name.includes('tree-shake')) };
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
