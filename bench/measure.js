import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

/** Runs Node to its end, and gives the time, the peak memory and what it printed. */
export function measureProcess(args) {
  const start = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    ['--require', path.join(import.meta.dirname, 'report-memory.cjs'), ...args],
    {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      encoding: 'utf8',
      // With this set, Node reads certificates at every start, which no build needs.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    },
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${output[2]}`);
  return { seconds, megabytes: Number(output[3]) / 1e6, printed: output[1] };
}

/** The gzip sizes of a build's scripts and of its page, added up, in kB. */
export function gzipSize(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.js') || name === 'index.html');
  return (
    names.reduce((sum, name) => sum + gzipSync(fs.readFileSync(path.join(folder, name))).length, 0) / 1000
  );
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
