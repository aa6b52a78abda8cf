// The JSON file holds what commit a4c10ec left on the disk: a whole build, the next one killed halfway, and its cache.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'quayside';
import { expect, onTestFinished, test } from 'vitest';
import { contentsOf } from '../support/app.js';
import { project, ROOT } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const stored = JSON.parse(fs.readFileSync(new URL('written-by-a4c10ec.json', import.meta.url), 'utf8'));

function projectWith(output) {
  const folder = project(stored.sources);
  writeFiles(path.join(folder, 'dist'), output);
  const cache = path.join(folder, 'node_modules', '.cache', 'quayside');
  fs.mkdirSync(cache, { recursive: true });
  for (const [name, text] of Object.entries(stored.cacheInBase64))
    fs.writeFileSync(path.join(cache, name), text, 'base64');
  return folder;
}

test('its folder is previewed', async () => {
  const args = [path.join(ROOT, 'dist', 'cli.js'), 'preview', '--port', '0'];
  const server = spawn(process.execPath, args, { cwd: projectWith(stored.whole) });
  const [url] = /http\S+/.exec(await once(server.stdout, 'data'));
  onTestFinished(() => server.kill() && once(server, 'exit'));
  const textAt = async (name) => (await fetch(url + name)).text();
  expect([await textAt(''), await textAt('old/note.txt')]).toEqual([stored.whole['index.html'], 'first\n']);
});

test.each(['whole', 'interrupted'])('its %s folder is cleaned, and its cache does no harm', async (state) => {
  const projectDir = projectWith(stored[state]);
  const fresh = await build({ projectDir: project(stored.sources) });
  const { diagnostics, buildDir } = await build({ projectDir });
  expect(diagnostics).toEqual([]);
  expect(contentsOf(buildDir)).toEqual({ ...contentsOf(fresh.buildDir), 'mine.txt': 'mine\n' });
});

test('its interrupted write is undone', async () => {
  const projectDir = projectWith(stored.interrupted);
  // Only the journal tells that the killed run made this file, which is no source any more.
  fs.rmSync(path.join(projectDir, 'public', 'half'), { recursive: true });
  const { buildDir } = await build({ projectDir });
  expect(fs.readdirSync(buildDir).toSorted()).toEqual([
    'index.html',
    'js',
    'lwc.js',
    'mine.txt',
    'quayside-manifest.json',
  ]);
});
