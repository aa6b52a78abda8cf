import { expect, test } from 'vitest';
import { openScripts } from '../support/browser.js';
import { compileMain, fixture } from '../support/project.js';

test('base components render on the real engine, and react to typing and to a click', async () => {
  const { code, diagnostics, metadata } = await compileMain({
    namespace: 'demo',
    baseDir: fixture('base-components'),
    format: 'iife',
    external: [],
    exposedModules: [],
    outputConfig: { minify: true, env: { NODE_ENV: 'production' } },
  });
  // LWC has remarks on the package's own templates. Quayside must have none.
  expect(diagnostics.filter(({ code: number, level }) => number >= 2000 || level < 2)).toEqual([]);
  expect(metadata).toEqual({ dependencies: [], dynamicImports: [] });

  const page = await openScripts(code);
  await page.locator('lightning-card').getByText('Guest list').waitFor();
  await page.locator('lightning-card svg[data-key="contact"] path').first().waitFor({ state: 'attached' });
  await page.locator('lightning-input input').pressSequentially('Ada');
  await page.getByText('Typing: Ada').waitFor();
  expect(await page.getByText('Saved: nobody').count()).toBe(1);
  await page.locator('lightning-button button').click();
  await page.getByText('Saved: Ada').waitFor();
  expect(page.errors).toEqual([]);
}, 180_000);
