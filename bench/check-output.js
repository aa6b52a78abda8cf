import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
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

/** Runs every class of a library in each of its three formats, and looks for its declarations. */
export async function checkLibrary(out, count) {
  const globals = {};
  vm.runInNewContext(fs.readFileSync(path.join(out, 'index.umd.js'), 'utf8'), globals);
  const modules = await Promise.all(
    ['index.js', 'index.cjs'].map((name) => import(pathToFileURL(path.join(out, name)))),
  );
  for (const library of [...modules, globals.Ledgers]) {
    for (let n = 0; n < count; n++)
      assert.equal(new library[`Ledger${n}`](2).add({ id: 'a', kind: 1, amount: 3 }).totals().credit, 6);
  }
  assert.ok(fs.readdirSync(out, { recursive: true }).filter((name) => name.endsWith('.d.ts')).length > count);
}
