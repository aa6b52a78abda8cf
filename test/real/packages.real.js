import { describe, expect, test } from 'vitest';
import { buildCleanly, openBuild } from '../support/app.js';
import { applicationUsing, PACKAGES } from './packages.js';
import { openDev, serveProject } from '../support/dev.js';

const built = (format, bundler) => async (projectDir) => {
  const result = await buildCleanly(projectDir, { mode: 'prod', bundler, compilerConfig: { format } });
  return { page: await openBuild(result), diagnostics: () => result.diagnostics };
};

async function served(projectDir) {
  const server = await serveProject(projectDir);
  return { page: await openDev(server.url), diagnostics: () => server.diagnostics };
}

/** Each way to get from a project's folder to an open page, and to what Quayside has said about it. */
const WAYS = {
  'a production build as ESM': built('esm'),
  'a production build as AMD': built('amd'),
  'a production build by Rolldown': built('esm', 'rolldown'),
  'the dev server': served,
};

describe.each(Object.entries(WAYS))('in %s', (_, open) => {
  test.each(PACKAGES)('$name works: $shape', async (entry) => {
    const { page, diagnostics } = await open(applicationUsing(entry));
    const shown = await page
      .locator('output')
      .textContent()
      .catch(() => 'null');
    expect({ errors: page.errors, shown: JSON.parse(shown), diagnostics: diagnostics() }).toEqual({
      errors: [],
      shown: entry.expected,
      diagnostics: [],
    });
  });
});
