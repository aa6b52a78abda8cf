// Each edit takes the project and a seeded chooser.
import fs from 'node:fs';
import path from 'node:path';
import { component } from '../support/project.js';
import { WITHOUT_ENGINE } from '../support/warm.js';
import { at, componentFiles } from './edited-project.js';

const NAMES = ['card', 'list', 'menu', 'tile'];
const NUMBERS = Array.from({ length: 900 }, (_, index) => String(100 + index));

const components = (project) => ['app', ...NAMES].filter((name) => project.read(at(name)) !== undefined);
const renumbered = (text, pick) => text.replace(/\d{3}/, pick(NUMBERS));
const mention = (name) => new RegExp(`<x-${name}></x-${name}>|import\\('x/${name}'\\);`, 'g');

function change(project, name, edit) {
  if (project.read(name) !== undefined) project.write(name, edit(project.read(name)));
}

const renumber =
  (pattern) =>
  (project, { pick }) =>
    change(project, pick(project.names(pattern)), (text) => renumbered(text, pick));

const append = (text, markup) => text.replace(/<\/template>$/, `${markup}</template>`);

function toggle(project, name, text) {
  if (project.read(name) === undefined) project.write(name, text);
  else project.remove(name);
}

const setting =
  (choices) =>
  (project, { pick }) => {
    const name = pick(Object.keys(choices));
    project.settings[name] = pick(choices[name].filter((value) => value !== project.settings[name]));
  };

/** By name: how often each is chosen, and the edit. */
export const EDITS = {
  nothing: [3, () => {}],
  'edit a script': [2, renumber(/\.js$/)],
  'edit a template': [4, renumber(/\.html$/)],
  'edit a stylesheet': [4, renumber(/\.css$/)],
  'edit a label': [2, renumber(/^labels/)],
  'edit with the same size and time stamp': [
    4,
    (project, { pick }) => {
      const name = pick(project.names(/\.(?:js|html|css|txt)$|^labels/));
      project.forge(name, renumbered(project.read(name), pick));
    },
  ],
  'reshape a template': [
    3,
    (project, { pick }) => {
      const markup = pick([
        '<slot></slot>',
        '<b style="top: 0"></b>',
        '<i>WORD</i>',
        '<i>LATE</i>',
        '<i lwc:if={size}></i>',
        '\r\n',
      ]);
      change(project, pick(project.names(/\.html$/)), (text) =>
        text.includes(markup) ? text.replace(markup, '') : append(text, markup),
      );
    },
  ],
  'reshape a stylesheet': [
    2,
    (project, { pick }) => {
      const text = pick([
        '',
        'p { top: 100px; & b { left: 0 } }',
        `p { content: 'KEYED 100' }`,
        `@import '../app/app.css';`,
      ]);
      change(project, pick(project.names(/(?<!app)\.css$/)), () => text);
    },
  ],
  'add or delete a file': [
    4,
    (project, { pick }) => {
      const name = pick(components(project));
      toggle(
        project,
        ...pick([
          [at(name, `${name}.css`), 'b { top: 100px; }'],
          [at(name, `${name}.scoped.css`), 'i { top: 100px; }'],
          [at(name, `${name}.locale-fr.html`), '<template>fr 100</template>'],
          [at(name, 'util.js'), 'export default -100;'],
          [at(name, 'util.ts'), 'export default 100 as number;'],
          [at(name, 'notes.md'), ''],
          ['first/x/card/card.js', component('first = 100;')],
          ['labels/de.json', { a: {} }],
          ['node_modules/dep/lib.js', 'module.exports = -100;'],
          ['src/node_modules/dep/index.js', 'export default [100];'],
        ]),
      );
    },
  ],
  'rename a file': [
    1,
    (project, { pick }) => {
      const [from, name] = [pick(project.names(/\.css$/)), pick(components(project))];
      const to = at(name, `${name}${pick(['', '.scoped'])}.css`);
      if (from && from !== to) project.rename(from, to);
    },
  ],
  'add a component': [
    2,
    (project, { pick }) => {
      const [parent, name] = [pick(components(project)), pick(NAMES)];
      if (components(project).includes(name)) return;
      for (const [file, text] of Object.entries(componentFiles(name))) project.write(file, text);
      if (pick([true, false]))
        change(project, at(parent, `${parent}.html`), (text) => append(text, `<x-${name}></x-${name}>`));
      else change(project, at(parent), (text) => `${text}import('x/${name}');`);
    },
  ],
  'delete a component': [
    1,
    (project, { pick }) => {
      const name = pick(components(project).slice(1));
      for (const file of project.names(new RegExp(`/x/${name}/`))) project.remove(file);
      for (const file of project.names(/^src/))
        if (mention(name).test(project.read(file)))
          change(project, file, (text) => text.replace(mention(name), ''));
    },
  ],
  'rename a component': [
    1,
    (project, { pick }) => {
      const [from, to] = [pick(components(project).slice(1)), pick(NAMES)];
      if (!from || components(project).includes(to)) return;
      for (const file of project.names(new RegExp(`/x/${from}/`)))
        project.rename(file, file.replaceAll(from, to));
      for (const file of project.names(/^src/))
        change(project, file, (text) => text.replace(mention(from), (found) => found.replaceAll(from, to)));
    },
  ],
  'edit a manifest': [
    1,
    (project, { pick }) => {
      const fields = pick([
        { main: 'lib' },
        { main: 'other.js' },
        { exports: { browser: './other.js' } },
        { main: 'lib', sideEffects: false },
      ]);
      project.write('node_modules/dep/package.json', { name: 'dep', ...fields });
    },
  ],
  'break a file': [
    2,
    (project, { pick }) => {
      const name = pick(project.names(/^src.*\.(?:js|html|css)$|^labels/));
      if (pick([true, false, false])) project.remove(name);
      else change(project, name, (text) => `${text}<p {`);
    },
  ],
  undo: [3, (project) => project.undo(1)],
  'change the config': [
    3,
    setting({
      sourcemap: [undefined, true],
      target: [undefined, 'es2019'],
      mode: [undefined, 'dev'],
      format: [undefined, 'amd'],
      bundle: [undefined, ['x/card']],
      basePath: [undefined, '/site'],
      define: [undefined, { 'globalThis.flag': '1' }],
    }),
  ],
  'change the plugins': [
    2,
    setting({
      plugins: [
        [],
        ['checked'],
        ['keyed'],
        ['checked', 'keyed'],
        ['keyed', 'aliasing', 'checked'],
        ['late', 'checked'],
      ],
    }),
  ],
  "change a plugin's output": [
    4,
    setting({
      word: ['a', 'b', 'KEYED'],
      keyed: ['a', 'b'],
      util: [undefined, 'dep'],
      warns: [undefined, true],
    }),
  ],
  'edit a file that a plugin reads': [1, renumber(/^plugin-data/)],
};

/** New plugins for each build, as a new process would have. */
function pluginsOf({ folder, settings: { word = 'a', keyed = 'a', util, warns } }) {
  const replacing = (code, from, to) =>
    code.includes(from) ? { code: code.replace(from, to), map: null } : null;
  let count = 0;
  return {
    checked: {
      name: 'checked',
      transform(code, id) {
        if (id.includes('util')) count++;
        if (warns && id.endsWith('card.js')) this.warn('a card');
        return replacing(code, 'WORD', word + fs.readFileSync(path.join(folder, 'plugin-data.txt')));
      },
      buildEnd() {
        this.warn(`${count} helpers`);
      },
    },
    keyed: {
      name: 'keyed',
      cacheKey: keyed,
      transform: { filter: { id: /\.js$|card\.css$/ }, handler: (code) => replacing(code, 'KEYED', keyed) },
    },
    late: { name: 'late', enforce: 'post', transform: (code) => replacing(code, 'LATE', word) },
    aliasing: {
      name: 'aliasing',
      resolveId(specifier, importer) {
        return specifier === './util' ? this.resolve(util ?? specifier, importer) : null;
      },
    },
  };
}

export function configOf(project, base) {
  const {
    sourcemap,
    target,
    mode,
    format,
    bundle,
    basePath,
    define,
    plugins = ['checked'],
  } = project.settings;
  const [made, output] = [pluginsOf(project), { sourcemap, target }];
  return {
    ...WITHOUT_ENGINE,
    ...base,
    mode,
    bundle,
    server: { basePath },
    compilerConfig: {
      ...base.compilerConfig,
      // Rolldown writes no AMD.
      format: base.bundler === 'rolldown' ? undefined : format,
      define,
      plugins: plugins.map((name) => made[name]),
      outputConfigs: { dev: output, prod: output },
    },
  };
}
