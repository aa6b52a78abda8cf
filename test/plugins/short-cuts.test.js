import path from 'node:path';
import alias from '@rollup/plugin-alias';
import { expect, test } from 'vitest';
import { appShowing, buildCleanly, modules, shownBy } from '../support/app.js';
import { withPlugins } from '../support/plugins.js';

test('a plugin that renders chunks is called once for each, with the real code and size of every module', async () => {
  const calls = [];
  const looking = {
    name: 'looking',
    renderChunk(code, { fileName, modules: own }, _, { chunks }) {
      const all = Object.values(chunks).flatMap((chunk) => Object.entries(chunk.modules));
      const [, style] = all.find(([id]) => id.endsWith('app.css'));
      const parts = [...Object.values(own), style];
      calls.push({
        fileName,
        code,
        style: style.code,
        isSized: parts.every((each) => each.renderedLength === (each.code?.length ?? 0)),
      });
    },
  };
  const result = await buildCleanly(
    {
      ...appShowing(`import('x/lazy').then((lazy) => lazy.default)`),
      ...modules({ 'x/lazy': 'export default 7;' }),
      'src/modules/x/app/app.css': 'output { color: rebeccapurple }',
    },
    withPlugins([looking]),
  );
  expect(await shownBy(result)).toBe(7);
  expect(calls.map(({ fileName }) => fileName).toSorted()).toEqual(['js/x-app.js', 'js/x-lazy.js']);
  expect(calls.find(({ fileName }) => fileName === 'js/x-app.js').code).toContain('rebeccapurple');
  for (const call of calls)
    expect(call).toMatchObject({ style: expect.stringContaining('rebeccapurple'), isSized: true });
});

test('a label is a constant of its importer, unless a plugin resolves it to something else', async () => {
  const parsed = [];
  const label = (name) => `@salesforce/label/a.${name}`;
  const result = await buildCleanly(
    {
      ...appShowing(
        '[kept, moved, own, quoted]',
        `import kept from '${label('kept')}'; import moved from '${label('gone')}'; import own from '${label('own')}';
        const quoted = "import kept from '${label('kept')}';".length;`,
      ),
      ...modules({ 'x/own': `export default 'from a file';` }),
      'labels/en.json': { a: { kept: 'kept', other: 'other', own: 'from the labels' } },
    },
    withPlugins([
      alias({ entries: { [label('gone')]: label('other'), [label('own')]: 'x/own' } }),
      { name: 'listing', moduleParsed: ({ id, code }) => void parsed.push([path.basename(id), code]) },
    ]),
  );
  expect(await shownBy(result)).toEqual(['kept', 'other', 'from a file', 44]);
  expect(parsed.filter(([, code]) => code.includes('__quayside_')).map(([name]) => name)).toEqual(['app.js']);
});
