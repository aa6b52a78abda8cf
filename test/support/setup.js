import { findChromium } from './chromium.js';

// Unpacks Chromium once, before test files that run side by side would race to do it.
export async function setup() {
  await findChromium();
}
