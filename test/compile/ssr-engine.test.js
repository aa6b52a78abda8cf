import fs from 'node:fs';
import path from 'node:path';
import * as runtime from '@lwc/ssr-runtime';
import { release } from 'quayside';
import { expect, test } from 'vitest';
import { compileCleanly, component, project, runCommonJs } from '../support/project.js';

const lwcOptions = { targetSSR: true };
const files = { 'main.js': component('@api who;'), 'main.html': '<template>Hello {who}</template>' };

async function renderedBy(code) {
  const { default: Main } = runCommonJs(code, { '@lwc/ssr-runtime': runtime });
  return runtime.renderComponent('x-main', Main, { who: 'tide' });
}

test('with targetSSR the runtime stays external, so the server renders with its own', async () => {
  const { code, metadata } = await compileCleanly({ files, lwcOptions, format: 'cjs' });
  expect(metadata.dependencies).toEqual(['@lwc/ssr-runtime']);
  expect(await renderedBy(code)).toContain('Hello tide');
});

test('`external: []` bundles it', async () => {
  const { metadata } = await compileCleanly({ files, lwcOptions, format: 'cjs', external: [] });
  expect(metadata.dependencies).toEqual([]);
});

test('a release leaves it out too', async () => {
  const projectDir = project({
    'package.json': { name: 'shore', lwc: { modules: [{ dir: 'src/modules' }] } },
    'src/index.js': `export { default } from 'x/main';`,
    'src/modules/x/main/main.js': files['main.js'],
    'src/modules/x/main/main.html': files['main.html'],
  });
  const { diagnostics } = await release(
    { projectDir, compilerConfig: { lwcOptions } },
    { writeExports: true },
  );
  expect(diagnostics).toEqual([]);
  const code = fs.readFileSync(path.join(projectDir, 'dist', 'index.cjs'), 'utf8');
  expect(code).toContain(`require('@lwc/ssr-runtime')`);
  expect(await renderedBy(code)).toContain('Hello tide');
});
