import { afterAll, expect, onTestFinished } from 'vitest';
import { sharedChromium } from './chromium.js';
import { compileCleanly } from './project.js';
import { serveStatic } from './static-server.js';

const browser = sharedChromium();
afterAll(() => browser.close());

/** Opens a URL for one test. What the page throws or logs as an error is in `page.errors`. */
export async function visit(url, prepare) {
  const page = await (await browser.get()).newPage();
  onTestFinished(() => page.close());
  page.setDefaultTimeout(15_000);
  page.errors = [];
  page.on('pageerror', (error) => page.errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && page.errors.push(message.text()));
  await prepare?.(page);
  await page.goto(url);
  return page;
}

export async function host(source, prefix) {
  const server = await serveStatic(source, prefix);
  onTestFinished(server.close);
  return server.url;
}

/** Opens a page that runs these classic scripts in order. */
export async function openScripts(...scripts) {
  const tags = scripts.map((_, index) => `<script src="${index}.js"></script>`);
  const files = Object.fromEntries(scripts.map((script, index) => [`/${index}.js`, script]));
  return visit(await host({ '/index.html': `<!doctype html><body>${tags.join('')}`, ...files }));
}

/** Compiles a component with the real engine inside, and puts it on a page. */
export async function mount(specifier, input, { synthetic = false } = {}) {
  const main = `${synthetic ? "import '@lwc/synthetic-shadow';" : ''}
    import { createElement } from 'lwc';
    import Root from '${specifier}';
    document.body.append(createElement('test-root', { is: Root }));`;
  const files = { 'test/mount': main, ...input.files };
  const { code } = await compileCleanly({
    ...input,
    input: 'test/mount',
    format: 'iife',
    external: [],
    files,
  });
  const page = await openScripts(code);
  expect(page.errors).toEqual([]);
  return page;
}

export function styleOf(page, selector, property = 'color') {
  return page.locator(selector).evaluate((element, name) => getComputedStyle(element)[name], property);
}
