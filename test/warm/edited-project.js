import fs from 'node:fs';
import path from 'node:path';
import { component } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

export const at = (name, file = `${name}.js`) => `src/modules/x/${name}/${file}`;

/** `WORD`, `LATE` and `KEYED` are for the plugins. Each file has a number that an edit can change. */
export function componentFiles(name) {
  return {
    [at(name)]: component(
      // An edit changes the first number: in the card, that of a method which Rollup does not see.
      `${name === 'card' ? 'get most() { return 100; }' : ''} @api size = 100; text = ['WORD', 'LATE', 'KEYED', label, util, dep];`,
      `import label from '@salesforce/label/a.b'; import util from './util'; import dep from 'dep';`,
    ),
    [at(name, `${name}.html`)]: '<template><p>{text} 100</p></template>',
    [at(name, `${name}.css`)]: 'p { top: 100px; }',
    [at(name, 'util/index.js')]: 'export default 100;',
  };
}

export const FIRST_FILES = {
  ...componentFiles('app'),
  ...componentFiles('card'),
  [at('app', 'app.html')]: '<template><p>{text} 100</p><x-card></x-card></template>',
  'package.json': { name: 'edited', lwc: { modules: [{ dir: 'first' }, { dir: 'src/modules' }] } },
  'first/.keep': '',
  'labels/en.json': { a: { b: 'en 100' } },
  'labels/fr.json': { a: { b: 'fr 100' } },
  'public/note.txt': '100',
  'plugin-data.txt': '100',
  'node_modules/dep/package.json': { name: 'dep', main: 'lib' },
  'node_modules/dep/lib/index.js': 'module.exports = 100;',
  'node_modules/dep/other.js': 'export default 100;',
};

/** A project on the disk and its settings, with a history of both. */
export class EditedProject {
  settings = {};
  #files = new Map();
  #history = [];

  constructor(folder) {
    this.folder = folder;
    for (const [name, content] of Object.entries(FIRST_FILES)) this.write(name, content);
  }

  names(pattern) {
    return [...this.#files.keys()].filter((name) => pattern.test(name)).toSorted();
  }

  read(name) {
    return this.#files.get(name);
  }

  write(name, content) {
    const text = typeof content === 'string' ? content : JSON.stringify(content);
    this.#files.set(name, text);
    writeFiles(this.folder, { [name]: text });
  }

  /** Writes into the file that is there, and puts its time stamp back. */
  forge(name, text) {
    const file = path.join(this.folder, name);
    const { atime, mtime } = fs.statSync(file);
    this.write(name, text);
    fs.utimesSync(file, atime, mtime);
  }

  remove(name) {
    this.#files.delete(name);
    fs.rmSync(path.join(this.folder, name));
    const isEmpty = (folder) => fs.readdirSync(folder).length === 0;
    for (
      let folder = path.dirname(path.join(this.folder, name));
      isEmpty(folder);
      folder = path.dirname(folder)
    )
      fs.rmdirSync(folder);
  }

  rename(from, to) {
    this.write(to, this.read(from));
    this.remove(from);
  }

  /** Makes the present state one that `undo` can return to. */
  mark() {
    this.#history.push([new Map(this.#files), { ...this.settings }]);
  }

  /** Returns to the latest mark, after dropping so many. The first one stays. */
  undo(dropped) {
    this.#history.length = Math.max(1, this.#history.length - dropped);
    const [files, settings] = this.#history.at(-1);
    for (const name of this.#files.keys()) if (!files.has(name)) this.remove(name);
    for (const [name, text] of files) if (this.read(name) !== text) this.write(name, text);
    this.settings = { ...settings };
  }
}
