import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { mount, styleOf } from '../support/browser.js';
import {
  compileCleanly,
  compileMain,
  component,
  exportsOf,
  link,
  places,
  project,
} from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const value = (text) => `export default '${text}';`;
const joining = (...specifiers) =>
  specifiers.map((specifier, index) => `import m${index} from '${specifier}';\n`).join('') +
  `export default '' + [${specifiers.map((_, index) => `m${index}`)}];`;
const defaultOf = async (input) => (await exportsOf(input)).default;
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

const kit = {
  'package.json': { name: 'kit', lwc: { modules: [{ dir: 'src' }], expose: ['kit/button', 'kit/card'] } },
  'src/kit/button/button.js': joining('x/util'),
  'src/kit/card/card.js': value('card'),
  'src/x/util/util.js': value('private util'),
  'src/kit/hidden/hidden.js': value('hidden'),
};

describe('in-memory files', () => {
  test.each([
    ['x/foo', 'x/foo'],
    ['x/foo.js', 'x/foo'],
    ['foo', 'foo'],
    ['./foo.js', 'foo'],
    ['x/foo/foo.js', 'x/foo/foo'],
    ['x\\foo\\foo.js', 'x\\foo\\foo'],
  ])('the key %s is x/foo, with its template and styles beside it', async (key, stem) => {
    const files = {
      [key]: component(),
      [`${stem}.html`]: '<template><p>foo</p></template>',
      [`${stem}.css`]: 'p { color: rgb(1, 2, 3); }',
    };
    const page = await mount('x/foo', { files });
    expect(await styleOf(page, 'p')).toBe('rgb(1, 2, 3)');
    expect((await compileCleanly({ name: 'foo', files })).code).toContain('sel: "x-foo"');
  });

  test('import one another by relative path, with nothing on the disk', async () => {
    const files = {
      'main.js': joining('./lib/a', './lib', './data.json'),
      'lib/a.js': joining('../b.js'),
      'lib/index.js': value('index'),
      'b.js': value('b'),
      'data.json': '7',
    };
    expect(await defaultOf({ files, baseDir: path.join(project(), 'not', 'there') })).toBe('b,index,7');
  });

  test('lie over the disk, also through a linked baseDir', async () => {
    const folder = project({
      'real/x/main/main.js': joining('./a.js', './b.js', 'x/c'),
      'real/x/main/a.js': value('disk a'),
      'real/x/main/b.js': value('disk b'),
      'real/x/c/c.js': value('disk c'),
    });
    link(path.join(folder, 'real'), path.join(folder, 'linked'));
    const files = { 'x/main/a.js': value('memory a'), 'x/c': value('memory c') };
    expect(await defaultOf({ baseDir: path.join(folder, 'linked'), files })).toBe('memory a,disk b,memory c');
  });

  test('may repeat a relative baseDir in their keys', async () => {
    const files = { 'some/folder/main.js': value('found') };
    expect(await defaultOf({ baseDir: 'some/folder', files })).toBe('found');
  });

  test('do not hide the package that they are named after from themselves', async () => {
    const baseDir = project({ 'node_modules/main/index.js': value('package') });
    expect(await defaultOf({ baseDir, files: { 'main.js': joining('main') } })).toBe('package');
  });
});

describe('records', () => {
  const modules = [
    { dir: 'src' },
    { dir: 'flat', namespace: 'c' },
    { name: 'ui/theme', path: 'lib/theme.js' },
    { npm: 'kit' },
  ];
  const sources = {
    'src/x/main/main.js': joining('x/indexed', 'c/flat', 'ui/theme', 'kit/button', 'x/util'),
    'src/x/indexed/index.js': value('index'),
    'src/x/util/util.js': value('own util'),
    'flat/flat/flat.js': value('flat'),
    'lib/theme.js': value('alias'),
    ...under('node_modules/kit', kit),
  };

  test.each([
    ['lwc.config.json', { 'lwc.config.json': { modules } }, {}],
    ['package.json', { 'package.json': { lwc: { modules } } }, {}],
    ['lwcOptions', {}, { lwcOptions: { modules } }],
  ])('from %s, each import judged by its own package', async (_, config, input) => {
    const baseDir = project({ ...sources, ...config });
    expect(await defaultOf({ baseDir, ...input })).toBe('index,flat,alias,private util,own util');
  });

  test('an alias among the options overrides a package', async () => {
    const baseDir = project({ ...sources, 'lwc.config.json': { modules }, 'mock.js': value('mock') });
    const lwcOptions = { modules: [{ name: 'x/util', path: 'mock.js' }] };
    expect(await defaultOf({ baseDir, lwcOptions })).toBe('index,flat,alias,mock,mock');
  });

  test('map renames a module, and expose hides the rest', async () => {
    const baseDir = project({
      'lwc.config.json': { modules: [{ npm: 'kit', map: { 'kit/card': 'ui/card' } }] },
      ...under('node_modules/kit', kit),
    });
    expect(await defaultOf({ baseDir, files: { main: joining('ui/card') } })).toBe('card');
    const { diagnostics } = await compileMain({
      baseDir,
      files: { main: joining('kit/card', 'kit/hidden') },
    });
    expect(diagnostics.map(({ hint }) => hint)).toEqual([
      '"kit" has it under the name "ui/card".',
      '"kit" has this module, but does not expose it.',
    ]);
  });

  test('a flat folder, an alias and a linked folder give their components the right tags', async () => {
    const folder = project({
      'app/lwc.config.json': {
        modules: [
          { dir: 'lwc', namespace: 'c' },
          { name: 'ui/fancy', path: 'widget.js' },
        ],
      },
      'app/lwc/one/one.js': component(),
      'app/widget.js': component(),
      'elsewhere/package.json': { name: 'elsewhere' },
      'elsewhere/two.js': component('@api size;'),
    });
    link(path.join(folder, 'elsewhere'), path.join(folder, 'app', 'lwc', 'two'));
    const files = { main: joining('./lwc/one/one.js', 'c/two', 'ui/fancy') };
    const { code } = await compileCleanly({ baseDir: path.join(folder, 'app'), files });
    expect(code.match(/(?<=sel: ").*(?=")/g)).toEqual(['c-one', 'c-two', 'ui-fancy']);
  });

  test("follow pnpm's layout and linked packages, with one copy of each module", async () => {
    const outer = {
      'package.json': {
        name: 'outer',
        lwc: { modules: [{ dir: '.' }, { npm: 'kit' }], expose: ['outer/panel', 'kit/card'] },
      },
      'outer/panel/panel.js': `export { default } from 'kit/card';`,
    };
    const folder = project({
      'app/package.json': { lwc: { modules: [{ npm: 'outer' }, { npm: 'linked' }] } },
      ...under('app/node_modules/.pnpm/outer@1/node_modules/outer', outer),
      ...under('app/node_modules/.pnpm/kit@1/node_modules/kit', {
        ...kit,
        'src/kit/card/card.js': 'export default {};',
      }),
      'linked/package.json': {
        name: 'linked',
        lwc: { modules: [{ dir: '.' }, { npm: 'kit' }], expose: ['l/a'] },
      },
      'linked/l/a/a.js': `export { default } from 'kit/card';`,
    });
    const store = (name) => path.join(folder, 'app/node_modules/.pnpm', `${name}@1`, 'node_modules');
    link(path.join(store('outer'), 'outer'), path.join(folder, 'app/node_modules/outer'));
    link(path.join(store('kit'), 'kit'), path.join(store('outer'), 'kit'));
    link(path.join(folder, 'linked'), path.join(folder, 'app/node_modules/linked'));
    link(path.join(store('kit'), 'kit'), path.join(folder, 'linked/node_modules/kit'));
    const main = `import a from 'outer/panel'; import b from 'l/a'; import c from 'kit/card'; export default [a, b, c];`;
    const copies = await defaultOf({ baseDir: path.join(folder, 'app'), files: { main } });
    expect(new Set(copies)).toEqual(new Set([{}]));
  });

  test.each([
    [{ dir: 'gone' }, 'the folder "gone" does not exist', '2005 lwc.config.json:4:14'],
    [{ npm: 'gone' }, 'the package "gone" is not installed', '2005 lwc.config.json:4:14'],
    [{ npm: 'plain' }, 'exposes no LWC modules', '2005 lwc.config.json:4:14'],
    [{ name: 'y/a', path: 'gone.js' }, '"y/a" names no file', '2005 lwc.config.json:5:15'],
    [{ npm: 'kit', map: { 'kit/hidden': 'y/a' } }, 'does not expose it', '2005 lwc.config.json:6:9'],
    [{ folder: 'src' }, '"modules.0" is {"folder":"src"}', '2005 lwc.config.json:3:5'],
  ])('%j is an error at its place', async (record, message, place) => {
    const baseDir = project({
      'lwc.config.json': { modules: [record] },
      'node_modules/plain/package.json': { name: 'plain' },
      ...under('node_modules/kit', kit),
    });
    const output = await compileMain({ baseDir, files: { main: joining('y/a') } });
    expect(places(output, baseDir)).toEqual([place]);
    expect(output.diagnostics[0].message).toContain(message);
  });

  test('a later call sees what has changed on the disk', async () => {
    const baseDir = project({ 'x/main/main.js': joining('y/late', 'later') });
    expect((await compileMain({ baseDir })).metadata.dependencies).toEqual(['y/late', 'later']);
    writeFiles(baseDir, {
      'y/late/late.js': value('late'),
      'node_modules/later/package.json': { name: 'later', main: 'a.js' },
      'node_modules/later/a.js': value('a'),
      'node_modules/later/b.js': value('b'),
    });
    expect(await defaultOf({ baseDir })).toBe('late,a');
    await compileMain({ baseDir, files: { main: joining('later', './missing.js') } });
    writeFiles(baseDir, { 'node_modules/later/package.json': { name: 'later', main: 'b.js' } });
    expect(await defaultOf({ baseDir })).toBe('late,b');
  });
});

describe('templates and styles', () => {
  test.each([false, true])('all reach the page (synthetic shadow: %s)', async (synthetic) => {
    const baseDir = project({
      'x/app/app.js': component(),
      'x/app/app.html':
        '<template><h1>app</h1><h2>a</h2><h3>b</h3><x-light></x-light><x-extra></x-extra><x-bare></x-bare><b>c</b></template>',
      'x/app/app.css': `@import 'x/theme'; @import './local.css'; h1 { color: rgb(0, 0, 1); }`,
      'x/app/local.css': 'h2 { color: rgb(0, 0, 2); }',
      'x/theme/theme.css': 'h3 { color: rgb(0, 0, 3); }',
      'x/light/light.js': component(
        `static renderMode = 'light'; static stylesheets = [more];`,
        `import more from './more.scoped.css';`,
      ),
      'x/light/light.html': '<template lwc:render-mode="light"><b class="in">light</b></template>',
      'x/light/light.scoped.css': 'b { color: rgb(0, 0, 4); }',
      'x/light/more.scoped.css': 'b { background-color: rgb(0, 0, 5); }',
      'x/extra/extra.js': component('render() { return other; }', `import other from './views/other.html';`),
      'x/extra/views/other.html': '<template><i>other</i></template>',
      'x/extra/views/other.css': 'i { color: rgb(0, 0, 6); }',
      'x/bare/bare.js': component(),
    });
    const page = await mount('x/app', { baseDir }, { synthetic });
    const colors = await Promise.all(
      ['h1', 'h2', 'h3', 'b.in', 'i', 'b:not(.in)'].map((selector) => styleOf(page, selector)),
    );
    expect(colors).toEqual([1, 2, 3, 4, 6, 0].map((blue) => `rgb(0, 0, ${blue})`));
    expect(await styleOf(page, 'b.in', 'backgroundColor')).toBe('rgb(0, 0, 5)');
    expect(await styleOf(page, 'b:not(.in)', 'backgroundColor')).toBe('rgba(0, 0, 0, 0)');
  });

  test('equal templates keep their own styles', async () => {
    const files = {
      'x/app.js': component(),
      'x/app.html': '<template><x-a></x-a><x-b></x-b><x-c></x-c></template>',
    };
    for (const name of 'abc')
      Object.assign(files, {
        [`x/${name}.js`]: component(),
        [`x/${name}.html`]: '<template><p>same</p></template>',
      });
    Object.assign(files, {
      'x/a.css': 'p { color: rgb(1, 0, 0); }',
      'x/b.css': 'p { color: rgb(2, 0, 0); }',
    });
    const page = await mount('x/app', { files }, { synthetic: true });
    const colors = await Promise.all([...'abc'].map((name) => styleOf(page, `x-${name} p`)));
    expect(colors).toEqual(['rgb(1, 0, 0)', 'rgb(2, 0, 0)', 'rgb(0, 0, 0)']);
  });

  test.each(['defaults', 'source maps', 'expressions'])(
    "text that looks like the compiler's names arrives unchanged, with %s",
    async (setting) => {
      const text = `tmpl stc0 $fragment1 "stylesheet" 'tmpl' \` \\ \${0} tmpl`;
      const page = await mount('x/app', {
        lwcOptions: { experimentalComplexExpressions: setting === 'expressions' },
        outputConfig: { sourcemap: setting === 'source maps' },
        files: {
          'x/app.js': component(`tmpl = 'field'; list = [{ stc0: 'item' }]; text = ${JSON.stringify(text)};`),
          'x/app.html': `<template><p>${text.replace('${0} ', '')}</p>
          <b for:each={list} for:item="stc0" key={stc0.stc0} title="tmpl">{stc0.stc0} {tmpl} tm<!-- -->pl</b></template>`,
          'x/app.css': `p::after { content: 'stylesheet "stylesheet'; }`,
        },
      });
      expect(await page.locator('p').textContent()).toBe(text.replace('${0} ', ''));
      expect(await page.locator('b[title=tmpl]').textContent()).toBe('item field tmpl');
      expect(await page.locator('p').evaluate((p) => getComputedStyle(p, '::after').content)).toBe(
        '"stylesheet \\"stylesheet"',
      );
    },
  );

  test.each([
    ['a script', { 'x/main.js': `import a from './main.css';\nexport default a;` }, '2002 x/main.js:1:15'],
    [
      'a scoped import',
      { 'x/main.js': `import a from './a.scoped.css';\nexport default a;` },
      '2002 x/main.js:1:15',
    ],
    [
      'a template by name',
      { 'x/main.js': `import a from './main.html';\nexport default a;` },
      '2002 x/main.js:1:15',
    ],
    ['a stylesheet', { 'x/main.css': `\n@import './gone.css';` }, '2002 x/main.css:2:1'],
    ['a CSS-only module', { 'x/main.css': `@import 'x/gone';` }, '2002 x/main.css:1:1'],
  ])('an explicit import of a missing file is an error: %s', async (_, files, place) => {
    const output = await compileMain({ files });
    expect(output.success).toBe(false);
    expect(places(output)).toEqual([place]);
  });

  test('a plugin may supply an implicit stylesheet', async () => {
    const sass = {
      name: 'sass',
      async resolveId(specifier, importer) {
        if (!specifier.endsWith('.css')) return null;
        const source = await this.resolve(specifier.replace('.css', '.scss'), importer);
        return source && source.id.replace('.scss', '.css');
      },
      load: (id) => (id.endsWith('.css') ? 'p { color: rgb(9, 9, 9); }' : null),
    };
    const files = {
      'x/app.js': component(),
      'x/app.html': '<template><p>a</p><x-plain></x-plain></template>',
      'x/app.scss': '',
      'x/plain.js': component(),
      'x/plain.html': '<template><p id="b">b</p></template>',
    };
    const page = await mount('x/app', { files, plugins: [sass] });
    expect([await styleOf(page, 'p:not(#b)'), await styleOf(page, '#b')]).toEqual([
      'rgb(9, 9, 9)',
      'rgb(0, 0, 0)',
    ]);
  });
});

describe('customProperties', () => {
  const files = {
    'x/main.css': `p { margin: var(--a) VAR( --b, calc(1px + var(--c, "x"))); content: "var(--d)"; }`,
  };
  const byModule = { customProperties: { resolution: { type: 'module', name: 'x/vars' } } };

  test.each([{ lwcOptions: { stylesheetConfig: byModule } }, { stylesheetConfig: byModule }])(
    'resolve by module',
    async (input) => {
      const vars = 'export default (name, fallback) => `<${name}|${fallback}>`;';
      const [stylesheet] = await defaultOf({ files: { ...files, 'x/vars': vars }, ...input });
      expect(stylesheet()).toBe(
        'p {margin: <--a|undefined> <--b|calc(1px + <--c|"x">)>;content: "var(--d)";}',
      );
    },
  );

  test('may be defined unless the configuration forbids it', async () => {
    const defining = { 'x/main.css': ':host {\n  --a: 1;\n  --b: 2;\n}' };
    const withRule = (allowDefinition) => ({
      files: defining,
      stylesheetConfig: { customProperties: { allowDefinition } },
    });
    await compileCleanly({ files: defining });
    await compileCleanly(withRule(true));
    expect(places(await compileMain(withRule(false)))).toEqual([
      '2203 x/main.css:2:3',
      '2203 x/main.css:3:3',
    ]);
  });
});
