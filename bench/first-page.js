import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium } from '../test/support/chromium.js';
import { median } from './measure.js';

const RELOADS = 3;
const MILLISECONDS_TO_GIVE_UP = 120_000;
// Time for the browser to finish starting, and for a server to store its cache after the page has rendered.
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
  page.setDefaultTimeout(MILLISECONDS_TO_GIVE_UP);
  const timed = async (load) => {
    const start = Date.now();
    const shown = page.waitForEvent('console', (message) => message.text().startsWith('shown at '));
    const [message] = await Promise.all([shown, load()]);
    return (Number(message.text().split(' ').at(-1)) - start) / 1000;
  };
  let child;
  try {
    await page.addInitScript(watchFor, text);
    await sleep(MILLISECONDS_TO_SETTLE);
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

/** Runs in the page. Playwright's own waiting looks only every half second. */
function watchFor(text) {
  performance.setResourceTimingBufferSize(10_000);
  const shows = (root) =>
    [...root.querySelectorAll('*')].some(
      ({ shadowRoot }) => shadowRoot && (shadowRoot.textContent.includes(text) || shows(shadowRoot)),
    );
  const timer = setInterval(() => {
    if (!shows(document)) return;
    clearInterval(timer);
    console.log(`shown at ${Date.now()}`);
  }, 5);
}
