import fs from 'node:fs';
import path from 'node:path';
import { serveStatic } from '../test/support/static-server.js';

/** Opens a build in the browser, and fails unless it shows the text. */
export async function checkPage(browser, source, text) {
  const server = await serveStatic(source);
  const page = await browser.newPage();
  try {
    page.on('pageerror', (error) => console.error(error.message));
    await page.goto(server.url);
    await page.getByText(text).first().waitFor();
  } finally {
    await page.close();
    await server.close();
  }
}

/** The same for one component, which needs the engine and its labels around it. */
export function checkComponent(browser, out) {
  const label = `data:text/javascript,export default 'a label'`;
  const imports = {
    lwc: '/lwc.js',
    '@salesforce/label/item0.title': label,
    '@salesforce/label/item0.action': label,
  };
  const page = `<!doctype html><script>process = { env: {} }</script><script type="importmap">${JSON.stringify({ imports })}</script><body>
    <script type="module">import { createElement } from 'lwc'; import is from './component.js'; document.body.append(createElement('x-a', { is }));</script>`;
  const engine = fs.readFileSync(
    path.resolve(import.meta.dirname, '../node_modules/@lwc/engine-dom/dist/index.js'),
  );
  return checkPage(
    browser,
    {
      '/index.html': page,
      '/lwc.js': engine,
      '/component.js': fs.readFileSync(path.join(out, 'component.js')),
    },
    'a label',
  );
}
