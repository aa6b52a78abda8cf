import fs from 'node:fs';
import path from 'node:path';
import alias from '@rollup/plugin-alias';
import image from '@rollup/plugin-image';
import json from '@rollup/plugin-json';
import replace from '@rollup/plugin-replace';
import url from '@rollup/plugin-url';
import yaml from '@rollup/plugin-yaml';
import { describe, expect, test } from 'vitest';
import { contentsOf } from '../support/app.js';
import { emitting, svg, withPlugins } from '../support/plugins.js';
import { component, project } from '../support/project.js';
import { buildWarm, expectSameAsCold, WITHOUT_ENGINE } from '../support/warm.js';
import { writeFiles } from '../support/write-files.js';

const at = (name) => `src/modules/x/app/${name}`;
const importing = (...specifiers) => ({
  [at('app.js')]: component(
    `text = ['WORD', ${specifiers.map((_, index) => `v${index}`)}];`,
    specifiers.map((specifier, index) => `import v${index} from '${specifier}';`).join(''),
  ),
  [at('app.html')]: '<template><p>{text}</p></template>',
  [at('app.css')]: 'p { top: 0; }',
  [at('one.js')]: `export default 'ONE';`,
  [at('two.js')]: `export default 'TWO';`,
});

const configWith = (plugins, config) => withPlugins([plugins], { ...WITHOUT_ENGINE, ...config });

/** Builds once for each value, with new plugins made from it. Gives why each build linked, or false if it did not. */
async function reasonsFor(values, makePlugins, folder = project(importing('./one.js')), config = {}) {
  const reasons = [];
  for (const value of values) {
    const configNow = () => configWith(makePlugins(value), config);
    const { rolledUp, reason } = await expectSameAsCold(folder, configNow);
    reasons.push(rolledUp && reason);
  }
  return reasons;
}

const linksFor = async (...args) => (await reasonsFor(...args)).map(Boolean);

const isOne = (id) => id.endsWith('one.js');
const onOne = (act) => (value) => ({
  name: 'acting',
  transform(code, id) {
    return isOne(id) ? act.call(this, value, code, id) : null;
  },
});
const WITH_MAPS = { compilerConfig: { outputConfigs: { prod: { sourcemap: true } } } };

describe('a plugin with no cacheKey spares the linking until it changes', () => {
  test.each([
    ['the code that it gives', onOne((value, code) => code.replace('ONE', value))],
    ['nothing into something', onOne(async (value) => (value === 'a' ? null : 'export default 1;'))],
    ['moduleSideEffects', onOne((value) => ({ moduleSideEffects: value === 'a' || 'no-treeshake' }))],
    ['meta', onOne((value) => ({ meta: { quayside: { plain: value === 'a' } } }))],
    [
      'a map',
      onOne((value, code) => ({ code, map: { mappings: value === 'a' ? 'AAAA' : 'AAAC' } })),
      WITH_MAPS,
    ],
    [
      'a warning',
      onOne(function (value) {
        this.warn(value, 7);
      }),
    ],
    [
      'an asset',
      onOne(function (source) {
        return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'asset', name: 'a.txt', source })};`;
      }),
    ],
    [
      'a chunk',
      onOne(function (name, _, importer) {
        this.emitFile({ type: 'chunk', id: './two.js', importer, name });
      }),
    ],
    [
      'what it makes of a syntax tree',
      onOne(function (value, code) {
        return `export default '${value}${this.parse(code).body[0].type}';`;
      }),
    ],
    [
      'what it resolves',
      (value) => ({
        name: 'resolving',
        resolveId(specifier, importer) {
          return isOne(specifier) ? this.resolve(value === 'a' ? specifier : './two.js', importer) : null;
        },
      }),
    ],
    [
      'what it loads',
      (value) => ({ name: 'loading', load: (id) => (isOne(id) ? `export default '${value}';` : null) }),
    ],
    [
      'its filter',
      (value) => ({
        name: 'filtering',
        transform: { filter: { id: value === 'a' ? /two/ : /one/ }, handler: () => 'export default 1;' },
      }),
    ],
    [
      'its order',
      (value) => [
        onOne((_, code) => code.replace('ONE', 'first'))(),
        {
          name: 'second',
          transform: {
            order: value === 'a' ? 'pre' : null,
            handler: (code) => code.replace('ONE', 'second'),
          },
        },
      ],
    ],
    [
      'its place in the list',
      (value) =>
        (value === 'a' ? ['x', 'y'] : ['y', 'x']).map(
          onOne((letter, code) => code.replace('ONE', `ONE${letter}`)),
        ),
    ],
    [
      'what it does to compiled code',
      (value) => ({
        name: 'late',
        enforce: 'post',
        transform: (code, id) => (id.endsWith('.html') ? code.replace('<p', `<p id=${value}`) : null),
      }),
    ],
    [
      'what it sets up in buildStart',
      (value) => {
        let word;
        return {
          ...onOne((_, code) => code.replace('ONE', word))(),
          buildStart: ({ input }) => void (word = value + Object.keys(input)),
        };
      },
    ],
    [
      'what it says in buildEnd',
      (value) => ({
        name: 'ending',
        buildEnd() {
          this.warn(value);
        },
      }),
    ],
    [
      'what it does to a chunk',
      (value) => ({
        name: 'rendering',
        renderChunk: (code, { isEntry }, { format }) => code.replace('ONE', value + isEntry + format),
      }),
    ],
  ])('%s', async (_, makePlugins, config) => {
    expect(await linksFor('aabb', makePlugins, undefined, config)).toEqual([true, false, true, false]);
  });
});

describe('every build links, and the profile says why, if a plugin with no cacheKey', () => {
  test.each([
    [
      'calls this.getModuleInfo',
      onOne(function (_, __, id) {
        this.getModuleInfo(id);
      }),
    ],
    [
      'calls this.load',
      onOne(async function (_, __, id) {
        await this.load(await this.resolve('./two.js', id));
      }),
    ],
    ['passes something other than plain data in transform', onOne(() => ({ meta: { own: () => {} } }))],
    [
      'reads "modules" in renderChunk',
      () => ({ name: 'acting', renderChunk: (_, chunk) => void chunk.modules }),
    ],
    [
      'changes the arguments of resolveId',
      () => ({
        name: 'acting',
        resolveId: (_, __, options) => void (options.custom = { seen: true }),
      }),
    ],
    [
      'uses the context of buildStart after that has returned',
      () => {
        const kept = [];
        return {
          ...onOne(() => kept[0].warn('late'))(),
          buildStart() {
            kept.push(this);
          },
        };
      },
    ],
    ['has a banner hook', () => ({ name: 'acting', banner: '/*! a */' })],
  ])('%s', async (deed, makePlugins) => {
    expect((await reasonsFor('aa', makePlugins))[1]).toContain(`the plugin "acting" ${deed}`);
  });
});

test('the profile names what has changed', async () => {
  const folder = project(importing('./one.js'));
  const plugin = onOne((value) => `export default '${value}';`);
  expect(await reasonsFor('ab', plugin, folder)).toEqual([
    'the cache holds no build with this config and these plugins',
    'the plugin "acting" gives something else in transform than in the last build',
  ]);
  writeFiles(folder, { [at('one.js')]: '' });
  expect(await reasonsFor('b', plugin, folder)).toEqual([`${at('one.js')} has changed`]);
});

test.each([
  [
    'throws',
    () => {
      throw new Error('no');
    },
  ],
  [
    'calls this.error',
    function () {
      this.error('no', 7);
    },
  ],
  [
    'loads a module',
    async function (id) {
      return `export default ${(await this.load(await this.resolve('./two.js', id))).exports.length};`;
    },
  ],
  [
    'counts the importers',
    function (id) {
      return `export default ${this.getModuleInfo(id).isEntry};`;
    },
  ],
])('a plugin that was harmless and now %s does as in a cold build', async (_, act) => {
  const plugin = onOne(function (value, _code, id) {
    return value === 'a' ? null : act.call(this, id);
  });
  expect(await linksFor('aabaa', plugin)).toEqual([true, false, true, true, false]);
});

test('a plugin that keeps state gets each call once, though the check is followed by a linking', async () => {
  const folder = project(importing('./one.js', './two.js'));
  async function callsOf(word) {
    const calls = [];
    const note = (hook, id = '') => void calls.push(`${hook} ${path.basename(id)}`);
    const plugin = {
      name: 'noting',
      buildStart: () => note('buildStart'),
      resolveId: (specifier) => note('resolveId', specifier),
      load: async (id) => note('load', id),
      transform: (code, id) => note('transform', id) ?? code.replace('TWO', word),
      buildEnd: () => note('buildEnd'),
    };
    const { rolledUp } = await buildWarm(folder, configWith(plugin));
    return [rolledUp, calls[0], calls.at(-1), calls.toSorted()];
  }
  const [, , , all] = await callsOf('a');
  expect(all).toContain('transform two.js');
  expect(await callsOf('a')).toEqual([false, 'buildStart ', 'buildEnd ', all]);
  expect(await callsOf('b')).toEqual([true, 'buildStart ', 'buildEnd ', all]);
});

test('a call that needs what an earlier one has left waits for it', async () => {
  const extracting = (value) => {
    let left;
    return {
      name: 'extracting',
      resolveId: (specifier) => (specifier === 'left' ? '\0left' : null),
      load: (id) => (id === '\0left' ? `export default '${left}';` : null),
      async transform(_, id) {
        if (!isOne(id)) return null;
        left = await new Promise((resolve) => setTimeout(resolve, 20, value));
        return `export { default } from 'left';`;
      },
    };
  };
  expect(await linksFor('aabb', extracting)).toEqual([true, false, true, false]);
});

test('a service is not asked for a label that a plugin has taken over', async () => {
  const folder = project({
    ...importing('@salesforce/label/a.b'),
    'labels/en.json': { a: { b: 'b' } },
    'labels/fr.json': {},
  });
  const taking = (value) => ({
    name: 'taking',
    resolveId: (specifier) =>
      value === 'b' && specifier.includes('label/') ? path.join(folder, at('one.js')) : null,
  });
  expect(await linksFor('aabb', taking, folder)).toEqual([true, false, true, false]);
});

test('a file that a plugin reads counts, watched or not', async () => {
  const folder = project({ ...importing('./one.js', 'asset:./a.txt'), [at('a.txt')]: 'a', 'b.txt': 'b' });
  const reading = onOne(() => `export default '${fs.readFileSync(path.join(folder, 'b.txt'))}';`);
  for (const edit of [{}, { [at('a.txt')]: 'c' }, { 'b.txt': 'c' }]) {
    writeFiles(folder, edit);
    expect(await reasonsFor('aa', () => [emitting(), reading()], folder)).toEqual([
      expect.any(String),
      false,
    ]);
  }
});

test.each([
  ['passes it by', { transform: () => null }, false],
  ['hands it on', { transform: (code) => code.replace('absent', '') }, false],
  [
    'reads it from the disk',
    { load: (id) => (id.endsWith('.html') ? fs.readFileSync(id, 'utf8') : null) },
    false,
  ],
  ['changes the new text', { transform: (code) => code.replace('fresh', 'changed') }, true],
  [
    'filters by the text',
    { transform: { filter: { code: 'fresh' }, handler: (code) => code.replace('fresh', 'changed') } },
    true,
  ],
  ['sees it compiled', { enforce: 'post', transform: (code) => code.replace('fresh', 'changed') }, true],
  ['sees its chunk', { renderChunk: (code) => code.replace('fresh', 'changed') }, true],
  ['loads the old text', { load: (id) => (id.endsWith('.html') ? importing()[at('app.html')] : null) }, true],
])('an edited template is as in a cold build if a plugin %s', async (_, members, links) => {
  const folder = project(importing());
  const config = configWith({ name: 'plugin', ...members });
  await buildWarm(folder, config);
  writeFiles(folder, { [at('app.html')]: '<template><p>{text} fresh</p></template>' });
  expect((await expectSameAsCold(folder, config)).rolledUp).toBe(links);
  expect((await buildWarm(folder, config)).rolledUp).toBe(false);
});

test('alias, json, yaml, image and replace get warm builds, and url, which copies files at the end, does not', async () => {
  const folder = project({
    ...importing('settings', './data.json', './logo.svg', './dot.png', 'old'),
    [at('settings.yaml')]: 'port: 80',
    [at('data.json')]: { a: 1 },
    [at('logo.svg')]: svg(7),
    [at('dot.png')]: new Uint8Array([0x89, 0xff, 1]),
    'node_modules/dep/index.js': `module.exports = 'dep';`,
  });
  const real = (word) => [
    alias({ entries: { settings: './settings.yaml', old: 'dep' } }),
    yaml(),
    image(),
    replace({ WORD: word }),
    json(),
  ];
  expect(await linksFor('aabb', real, folder)).toEqual([true, false, true, false]);
  writeFiles(folder, { [at('dot.png')]: new Uint8Array([0x89, 0xff, 2]) });
  expect(await linksFor('bb', real, folder)).toEqual([true, false]);
  expect(Object.values(contentsOf(path.join(folder, 'dist'))).join()).toContain('base64,if8C');
  expect(await linksFor('bb', (word) => [url(), real(word)], folder)).toEqual([true, true]);
});
