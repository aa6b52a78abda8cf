import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { sharedChromium } from '../support/chromium.js';

/** The real Chromium, except that its first launches start a program that exits at once. */
function failingAtFirst(failures) {
  const browserType = {
    launches: 0,
    launch: (options) =>
      chromium.launch(
        ++browserType.launches > failures ? options : { ...options, executablePath: process.execPath },
      ),
  };
  const shared = sharedChromium(browserType);
  onTestFinished(shared.close);
  return { shared, browserType };
}

const sumIn = async (browser) => (await browser.newPage()).evaluate('1 + 1');

test('a failed launch is tried again, once for all who wait', async () => {
  const { shared, browserType } = failingAtFirst(2);
  const [first, second] = await Promise.all([shared.get(), shared.get()]);
  expect(await sumIn(first)).toBe(2);
  expect(second).toBe(first);
  expect(browserType.launches).toBe(3);
});

test('neither a launch that keeps failing nor a browser that has gone is kept for later tests', async () => {
  const { shared } = failingAtFirst(3);
  await expect(shared.get()).rejects.toThrow('browserType.launch');
  await (await shared.get()).close();
  expect(await sumIn(await shared.get())).toBe(2);
});
