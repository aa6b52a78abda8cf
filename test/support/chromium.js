import { existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

const LAUNCH_TRIES = 3;

/**
 * Starts Chromium from `CHROMIUM_PATH`, from PATH or from its npm package. With none of them, it throws.
 * On a busy machine Chromium sometimes crashes as it starts, so a failed launch is tried again.
 */
export async function launchChromium(browserType = chromium) {
  const options = { executablePath: await findChromium(), args: ['--disable-gpu', '--disable-quic'] };
  for (let tries = 1; ; tries++) {
    try {
      return await browserType.launch(options);
    } catch (error) {
      if (tries === LAUNCH_TRIES) throw error;
      await setTimeout(tries * 100);
    }
  }
}

/** One browser for many tests. If it could not be launched, or has crashed since, the next test launches another. */
export function sharedChromium(browserType = chromium) {
  let current = Promise.resolve();
  return {
    get() {
      const launched = current.then((browser) =>
        browser?.isConnected() ? browser : launchChromium(browserType),
      );
      current = launched.catch(() => undefined);
      return launched;
    },
    close: async () => (await current)?.close(),
  };
}

export async function findChromium() {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const onPath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => COMMANDS.map((command) => path.join(folder, command)))
    .find((file) => existsSync(file));
  if (onPath) return onPath;
  if (process.platform !== 'linux') throw new Error('Set CHROMIUM_PATH to a Chromium or Chrome executable.');

  // The package also ships the shared libraries and fonts that a minimal Linux lacks. It unpacks them
  // and points this process at them only if it takes the machine for an AWS Lambda.
  process.env.AWS_LAMBDA_JS_RUNTIME ??= 'nodejs20.x';
  return (await import('@sparticuz/chromium')).default.executablePath();
}
