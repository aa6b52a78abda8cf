// Runs the differential tests over the published releases of LWC 8 and 9, and writes the list of those that pass.
// Usage: npm run lwc-releases -- [range] [--again]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { createJiti } from 'jiti';

const ROOT = path.resolve(import.meta.dirname, '..');
const LIST = path.join(ROOT, 'src', 'lwc', 'shortcuts', 'releases.json');
// Installed releases stay here, so a second run does not fetch them again.
const WORK = path.join(os.tmpdir(), 'quayside-lwc-releases');
// Those that compare a short cut with the compilers. The others in that folder build with the installed LWC.
const TESTS = ['differential', 'large-styles', 'markup', 'plain-styles'].map(
  (name) => `test/fast-path/${name}`,
);
const SUPPORTED = /^[89]\.\d+\.\d+$/;

const { compilerContent } = await createJiti(import.meta.url).import('../src/lwc/compiler-content.ts');
const byVersion = (a, b) => a.localeCompare(b, 'en', { numeric: true });

function node(args, options) {
  return spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1e9, ...options });
}

/** The npm that runs this script, with the registry that it is configured with. */
function npm(...args) {
  if (!process.env.npm_execpath) throw new Error('Run this as: npm run lwc-releases');
  return node([process.env.npm_execpath, ...args], { cwd: ROOT });
}

function published(range) {
  const { status, stdout, stderr } = npm('view', `@lwc/compiler@${range}`, 'version', '--json');
  if (status !== 0) throw new Error(`Cannot list the releases in "${range}":\n${stderr}`);
  return [JSON.parse(stdout)].flat().filter((version) => SUPPORTED.test(version));
}

/** Gives npm's complaint, if it has one. */
function install(version, folder) {
  // npm writes its lockfile last.
  if (fs.existsSync(path.join(folder, 'package-lock.json'))) return undefined;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];
  const { status, stderr } = npm('install', `@lwc/compiler@${version}`, '--prefix', folder, ...flags);
  return status === 0 ? undefined : stderr.split('\n', 2).join(' ');
}

function passes(folder) {
  const vitest = path.join(ROOT, 'node_modules', 'vitest', 'vitest.mjs');
  // In one process the compilers are loaded and warmed up once.
  const flags = ['--bail=1', '--no-isolate', '--maxWorkers=1'];
  const { status, stdout, stderr } = node([vitest, 'run', ...TESTS, ...flags], {
    cwd: ROOT,
    env: { ...process.env, LWC_PROJECT: folder },
  });
  fs.writeFileSync(path.join(folder, 'tests.log'), stdout + stderr);
  return status === 0;
}

function record(list, version, hasPassed) {
  for (const name of ['passed', 'failed']) list[name] = list[name].filter((each) => each !== version);
  const name = hasPassed ? 'passed' : 'failed';
  list[name] = [...list[name], version].toSorted(byVersion);
  fs.writeFileSync(LIST, `${JSON.stringify(list, null, 2)}\n`);
}

const { values, positionals } = parseArgs({
  options: { again: { type: 'boolean' } },
  allowPositionals: true,
});
const list = JSON.parse(fs.readFileSync(LIST, 'utf8'));
const isDue = (version) => values.again || ![...list.passed, ...list.failed].includes(version);
const byContent = new Map();

for (const version of published(positionals[0] ?? '8 || 9')
  .filter(isDue)
  .toSorted(byVersion)
  .toReversed()) {
  const folder = path.join(WORK, version);
  const complaint = install(version, folder);
  if (complaint !== undefined) {
    console.log(`${version} cannot be installed: ${complaint}`);
    continue;
  }
  const content = compilerContent(path.join(folder, 'node_modules', '@lwc', 'compiler'), version);
  const tested = byContent.get(content) ?? { version, folder, hasPassed: passes(folder) };
  byContent.set(content, tested);
  record(list, version, tested.hasPassed);
  const verdict = tested.hasPassed ? 'passes' : `fails: see ${path.join(tested.folder, 'tests.log')}`;
  console.log(
    `${version} ${tested.version === version ? '' : `is the same as ${tested.version}, which `}${verdict}`,
  );
}
