import { serve } from 'quayside';
import { expect, onTestFinished } from 'vitest';
import { shownIn } from './app.js';
import { visit } from './browser.js';
import { project } from './project.js';
import { writeFiles } from './write-files.js';

/** Serves a project for one test. `diagnostics` always holds the current ones. */
export async function serveProject(files, config = {}, options = {}) {
  const projectDir = typeof files === 'string' ? files : project(files);
  const served = { projectDir, diagnostics: [], save: (more) => writeFiles(projectDir, more) };
  const server = await serve(
    { projectDir, ...config, server: { port: 0, ...config.server } },
    { ...options, onDiagnostics: (diagnostics) => (served.diagnostics = diagnostics) },
  );
  onTestFinished(server.close);
  return Object.assign(served, server);
}

/** Opens a page, waits until it is listening for updates, and counts its loads. */
export async function openDev(url) {
  let listening;
  let loads = 0;
  const page = await visit(url, (tab) => {
    listening = tab.waitForEvent('websocket');
    tab.on('load', () => loads++);
  });
  await listening;
  return Object.assign(page, { loads: () => loads });
}

/** Polls through a reload, which may cut a read short. */
export const eventually = (read) => expect.poll(async () => read(), { timeout: 15_000, interval: 25 });

export async function shownAt(url) {
  return shownIn(await visit(url));
}
