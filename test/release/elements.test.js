import fs from 'node:fs';
import path from 'node:path';
import { release } from 'quayside';
import { expect, test } from 'vitest';
import { modules } from '../support/app.js';
import { host, visit } from '../support/browser.js';
import { component, project } from '../support/project.js';

test('a component gets its tag and its members however its module exports it', async () => {
  const sources = {
    'ui/base': component(`@api word = 'base';`),
    'ui/same': `export { default } from 'ui/base';`,
    'ui/twin': `export { default } from 'ui/base';`,
    'ui/heir': `import Base from 'ui/base'; import { api } from 'lwc'; export default class extends Base { @api more; }`,
    'ui/mixed': `import Base from 'ui/base'; const mix = (A) => class extends A {}; class Own extends Base {} export default mix(Own);`,
    'ui/result': `import Base from 'ui/base'; export default ((_) => {})(Base);`,
    'ui/error': 'export default class extends Error {}',
  };
  const projectDir = project({
    ...modules(sources),
    'src/modules/ui/base/base.html': '<template><p>{word}</p></template>',
    'dist/index.html': `${Object.keys(sources)
      .map((name) => name.replace('/', '-'))
      .map((tag) => `<${tag} word="${tag}"></${tag}>`)
      .join('')}<script src="elements.iife.js"></script>`,
  });
  expect(
    (
      await release({
        projectDir,
        library: { expose: Object.keys(sources), formats: ['esm'], minify: false },
      })
    ).diagnostics,
  ).toEqual([]);

  const dist = path.join(projectDir, 'dist');
  const [{ declarations }] = JSON.parse(
    fs.readFileSync(path.join(dist, 'custom-elements.json'), 'utf8'),
  ).modules;
  expect(
    Object.fromEntries(
      declarations.map(({ tagName, members }) => [tagName, members.map(({ name }) => name).join()]),
    ),
  ).toEqual({
    'ui-base': 'word',
    'ui-same': 'word',
    'ui-twin': 'word',
    'ui-heir': 'more,word',
    'ui-mixed': 'word',
  });
  const page = await visit(await host(dist));
  await expect
    .poll(() => page.locator('p').allTextContents())
    .toEqual(['ui-base', 'ui-same', 'ui-twin', 'ui-heir', 'ui-mixed']);
  expect(page.errors).toEqual([]);
});
