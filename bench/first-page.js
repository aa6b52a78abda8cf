import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium } from '../test/support/chromium.js';
import { median } from './measure.js';

const RELOADS = 3;
// Time for a server to finish what it does after the page has rendered, such as storing its cache.
const MILLISECONDS_TO_SETTLE = 1500;

/** Times a dev server from the start of its process to the rendered page: with no cache, and then started again. */
export async function measureFirstPage({ project, expectedText }, args) {
  fs.rmSync(path.join(project, 'node_modules'), { recursive: true, force: true });
  const cold = await visit(args, expectedText, 0);
  const again = await visit(args, expectedText, RELOADS);
  return {
    'empty cache (s)': cold.seconds,
    'started again (s)': again.seconds,
    'reload (s)': median(again.reloads),
    requests: again.requests,
  };
}

/** The browser is running before the clock starts, and has a cache of its own for each start of the server. */
async function visit(args, text, reloadCount) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const timed = async (load) => {
    const start = performance.now();
    await load();
    await page.getByText(text).first().waitFor({ state: 'attached' });
    return (performance.now() - start) / 1000;
  };
  let child;
  try {
    await page.addInitScript(() => performance.setResourceTimingBufferSize(10_000));
    const seconds = await timed(async () => {
      child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] });
      const [printed] = await once(child.stdout, 'data');
      await page.goto(/http\S+/.exec(printed)[0], { waitUntil: 'commit' });
    });
    const requests = await page.evaluate(() => performance.getEntriesByType('resource').length);
    const reloads = [];
    do {
      await page.waitForLoadState('networkidle');
      await sleep(MILLISECONDS_TO_SETTLE);
    } while (
      reloads.length < reloadCount &&
      reloads.push(await timed(() => page.reload({ waitUntil: 'commit' })))
    );
    return { seconds, reloads, requests };
  } finally {
    child?.kill('SIGKILL');
    await browser.close();
  }
}
