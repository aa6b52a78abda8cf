import { describe, expect, test } from 'vitest';
import { mount } from '../support/browser.js';
import { runBundle } from '../support/formats.js';
import {
  compileCleanly,
  compileMain,
  component,
  exportsOf,
  places,
  project,
  runCommonJs,
} from '../support/project.js';

const files = {
  'x/main': `
    import a from 'x/a';
    import b from 'y/b';
    import label from '@salesforce/label/c.hello';
    import { local } from './local';
    export default '' + [a, b, label, local];`,
  'x/a': `export default 'a';`,
  'y/b': `export default 'b';`,
  '@salesforce/label/c.hello': `export default 'hello';`,
  'x/local.js': `export const local = 'local';`,
};
const runtime = { 'x/a': 'A', 'y/b': { default: 'B' }, '@salesforce/label/c.hello': 'HELLO' };
const excluding = (...exclude) => [{ descriptor: 'x/*', exclude }];

test.each([
  ['nothing by default', {}, 'a,b,hello,local'],
  ['a name', { inlineConfig: excluding('x/a') }, 'A,b,hello,local'],
  ['a star, within a segment', { inlineConfig: excluding('*/*') }, 'A,B,hello,local'],
  ['a globstar, across segments', { inlineConfig: excluding('@salesforce/**') }, 'a,b,HELLO,local'],
  ['everything but relative imports for **', { inlineConfig: excluding('**') }, 'A,B,HELLO,local'],
  [
    'nothing for another descriptor',
    { inlineConfig: [{ descriptor: 'y/*', exclude: ['**'] }] },
    'a,b,hello,local',
  ],
  ['nothing for a bare descriptor', { inlineConfig: ['x/*', { descriptor: 'x/main' }] }, 'a,b,hello,local'],
  [
    'the sum of all descriptors',
    { inlineConfig: [...excluding('x/a'), { descriptor: '**', exclude: ['y/*'] }] },
    'A,B,hello,local',
  ],
  ['nothing for a leading !', { inlineConfig: excluding('!x/a') }, 'a,b,hello,local'],
  ['only what is exposed', { inlineConfig: excluding('**'), exposedModules: ['y/b'] }, 'a,B,hello,local'],
  [
    'what is external though unexposed',
    { inlineConfig: excluding('**'), exposedModules: [], external: ['x/a'] },
    'A,b,hello,local',
  ],
  ['nothing just for being exposed', { exposedModules: ['x/a'] }, 'a,b,hello,local'],
  ['external globs', { external: ['{x,y}/*'] }, 'A,B,hello,local'],
  ['an external pattern', { external: [/^@/g] }, 'a,b,HELLO,local'],
  ['what a function says, but no relative import', { external: () => true }, 'A,B,HELLO,local'],
])('leaves out %s', async (_, input, expected) => {
  expect((await exportsOf({ files, ...input }, runtime)).default).toBe(expected);
});

test('calls never affect one another, one after the other or at once', async () => {
  const cases = Array.from({ length: 24 }, (_, index) => ({
    input: {
      files: { ...files, 'y/b': `export default ${index} + process.env.NODE_ENV;` },
      inlineConfig: index % 2 ? excluding('x/a') : [],
      outputConfig: { env: { NODE_ENV: `env${index}` }, minify: index % 3 === 0 },
    },
    expected: `${index % 2 ? 'A' : 'a'},${index}env${index},hello,local`,
  }));
  const run = async ({ input }) => (await exportsOf(input, runtime)).default;
  for (const each of cases.slice(0, 4)) expect(await run(each)).toBe(each.expected);
  expect(await Promise.all(cases.map(run))).toEqual(cases.map(({ expected }) => expected));
});

test('the input is left as it was', async () => {
  const input = {
    files: { ...files },
    inlineConfig: excluding('x/a'),
    lwcOptions: { modules: [] },
    outputConfig: {},
  };
  const before = structuredClone(input);
  await compileCleanly(input);
  expect(input).toEqual(before);
});

test('a component that renders itself is not its own dependency', async () => {
  const tree = {
    'x/main.js': component(),
    'x/main.html': '<template><x-main lwc:if={more}></x-main></template>',
  };
  const { metadata } = await compileCleanly({ files: tree, inlineConfig: excluding('**') });
  expect(metadata.dependencies).toEqual(['lwc']);
});

test('a specifier that does not resolve stays external, with a warning at its place', async () => {
  const baseDir = project({
    'x/main/main.js': component(),
    'x/main/main.html': '<template>\n    <!-- <x-butten> -->\n    <x-butten></x-butten>\n</template>',
    'x/button/button.js': component(),
  });
  const output = await compileMain({ baseDir });
  expect(output).toMatchObject({
    success: true,
    diagnostics: [{ level: 2, hint: expect.stringContaining('Did you mean "x/button"?') }],
  });
  expect(places(output, baseDir)).toEqual(['2003 x/main/main.html:3:5']);
  expect(output.metadata.dependencies).toEqual(['x/butten', 'lwc']);
});

test('an unexposed exclusion that does not resolve stays external', async () => {
  const input = { files: { main: `export { default } from 'z/gone';` }, inlineConfig: excluding('**') };
  const output = await compileMain({ ...input, exposedModules: [], format: 'cjs' });
  expect(places(output)).toEqual(['2003 main:1:25']);
  expect(runCommonJs(output.code, { 'z/gone': { default: 7 } }).default).toBe(7);
});

describe('dynamic imports', () => {
  const lazy = {
    'x/main': `export const load = () => Promise.all([
      import('x/a?pivots=locale:es,route:home'), import('y/b'), import('./local.js'),
    ]).then(([a, b, c]) => [a.default, b.default, c.local].join());`,
    'x/a': files['x/a'],
    'y/b': files['y/b'],
    'x/local.js': files['x/local.js'],
  };
  const dynamicImports = [
    { specifier: 'x/a', pivots: ['locale:es', 'route:home'] },
    { specifier: 'y/b', pivots: [] },
  ];

  test('stay dynamic, and RequireJS loads them', async () => {
    const { code, metadata } = await compileCleanly({ files: lazy });
    expect(metadata).toEqual({ dependencies: [], dynamicImports });
    const modules = { 'x/a?pivots=locale:es,route:home': `{ default: 'A' }`, 'y/b': `{ default: 'B' }` };
    expect(await runBundle({ format: 'amd', code, id: 'x/main', modules }, '(main) => main.load()')).toBe(
      'A,B,local',
    );
  });

  test('are inlined when they are not exposed', async () => {
    expect(await (await exportsOf({ files: lazy, exposedModules: [] })).load()).toBe('a,b,local');
    const { metadata } = await compileCleanly({ files: lazy, exposedModules: ['x/a'] });
    expect(metadata.dynamicImports).toEqual([dynamicImports[0]]);
  });

  test.each(['dynamicImports', 'experimentalDynamicComponent'])(
    'go through the loader of %s',
    async (option) => {
      const loader = 'webruntime_loader/loader';
      const input = { files: lazy, format: 'cjs', external: [loader], lwcOptions: { [option]: { loader } } };
      const { code, metadata } = await compileCleanly(input);
      expect(metadata).toEqual({ dependencies: [loader], dynamicImports });
      const { load } = runCommonJs(code, {
        [loader]: { load: (request) => ({ default: request[2].toUpperCase() }) },
      });
      expect(await load()).toBe('A,B,local');
    },
  );

  test('need a literal, unless strictSpecifier is off', async () => {
    const computed = { main: 'export const load = (name) => import(name);' };
    expect(places(await compileMain({ files: computed }))).toEqual(['1121 main:1:38']);
    const lwcOptions = { dynamicImports: { strictSpecifier: false } };
    const { code } = await compileCleanly({ files: computed, lwcOptions });
    const setting = { format: 'amd', code, id: 'x/main', modules: { 'y/b': '{ default: 2 }' } };
    expect(await runBundle(setting, `async (main) => (await main.load('y/b')).default`)).toBe(2);
  });

  test('give a component to lwc:is, with lwc:on', async () => {
    const page = await mount('x/host', {
      exposedModules: [],
      files: {
        'x/host.js': component(`guest; heard = 'nothing'; handlers = { click() { this.heard = 'a click'; } };
          async connectedCallback() { this.guest = (await import('x/lazyGuest')).default; }`),
        'x/host.html':
          '<template><lwc:component lwc:is={guest} lwc:on={handlers}></lwc:component><p>Heard {heard}</p></template>',
        'x/lazyGuest.js': component(),
        'x/lazyGuest.html': '<template><button>Guest</button></template>',
      },
    });
    await page.locator('x-lazy-guest button').click();
    await page.getByText('Heard a click').waitFor();
  });
});

describe('restrictedImports', () => {
  const loaderUser = { main: `import { load } from 'webruntime_loader/loader';\nexport default load;` };

  test('refuses the loader by default, even when it is external', async () => {
    expect(places(await compileMain({ files: loaderUser, external: ['**'] }))).toEqual(['2004 main:1:22']);
    await compileCleanly({ files: loaderUser, external: ['**'], restrictedImports: [] });
  });

  test('takes globs, and covers dynamic imports', async () => {
    const main = `export default () => import('secret/keys?pivots=a:b');`;
    expect(places(await compileMain({ files: { main }, restrictedImports: ['secret/*'] }))).toEqual([
      '2004 main:1:29',
    ]);
  });
});
