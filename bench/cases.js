import fs from 'node:fs';
import path from 'node:path';
import { writeFiles } from '../test/support/write-files.js';
import { measureDevServer } from './dev-server.js';
import { measureFirstPage } from './first-page.js';
import { writeBasePageWorkload, writeBaseWorkload } from './workloads/base.js';
import { writeGeneratedWorkload } from './workloads/generated.js';
import { writeLibraryWorkload } from './workloads/library.js';

const ROOT = path.resolve(import.meta.dirname, '..');
const builder = (name) => path.join(import.meta.dirname, 'builders', `${name}.js`);

const WORKLOADS = {
  generated: (folder) => writeGeneratedWorkload(folder, 1000, 1),
  locales: (folder) => writeGeneratedWorkload(folder, 1000, 20),
  hundred: (folder) => writeGeneratedWorkload(folder, 100, 1),
  large: (folder) => writeGeneratedWorkload(folder, 10_000, 1),
  base: writeBaseWorkload,
  'base page': writeBasePageWorkload,
  library: (folder) => writeLibraryWorkload(folder, 200, 'typescript'),
  'library-7': (folder) => writeLibraryWorkload(folder, 200, 'typescript7'),
};

export function writeWorkload(name) {
  const project = path.join(ROOT, '.bench', name.replace(' ', '-'));
  fs.rmSync(project, { recursive: true, force: true });
  writeFiles(project, {
    'quayside.config.json': { app: { defaultComponent: 'bench/app' } },
    // The peers need an entry. Quayside writes its own.
    'main.js': `import { createElement } from 'lwc';\nimport App from 'bench/app';\ndocument.body.append(createElement('bench-app', { is: App }));\n`,
  });
  fs.mkdirSync(path.join(project, 'out'));
  return { project, ...WORKLOADS[name](project) };
}

const command =
  (name) =>
  (...flags) =>
  ({ project }, out) => [path.join(ROOT, 'dist', 'cli.js'), name, project, '--out', out, ...flags];
const [build, release] = [command('build'), command('release')];
const script =
  (name, ...args) =>
  ({ project }, out) => [builder(name), ...args, project, out];

let edits = 0;

/** Each edit is new text, so no earlier result can serve. */
function editTemplate(workload) {
  const file = path.join(workload.project, workload.template);
  const text = `edit number ${++edits}`;
  fs.writeFileSync(
    file,
    fs.readFileSync(file, 'utf8').replace(/<template>(?:<i>.*?<\/i>)?/, `<template><i>${text}</i>`),
  );
  return text;
}

function editScript({ project, script: file, expectedText }) {
  fs.appendFileSync(path.join(project, file), `\nglobalThis.edit = ${++edits};\n`);
  return expectedText;
}

const against = (workload) => [
  { workload, name: 'cold', args: build('--no-cache') },
  { workload, name: 'Rolldown', args: script('rolldown') },
  { workload, name: 'Rollup', args: script('rollup') },
  // These share an output folder, as one project's builds do. An untimed build fills the cache first.
  { workload, name: 'nothing changed', args: build(), out: 'warm', isWarm: true },
  { workload, name: 'one template edited', args: build(), out: 'warm', isWarm: true, before: editTemplate },
  { workload, name: 'one script edited', args: build(), out: 'warm', isWarm: true, before: editScript },
];

export const CASES = [
  ...against('generated'),
  { workload: 'locales', name: 'cold', args: build('--no-cache') },
  { workload: 'large', name: 'cold', args: build('--no-cache') },
  ...against('base'),
  { workload: 'base', name: 'compile()', args: script('one-file') },
  {
    workload: 'generated',
    name: 'small, Quayside',
    args: script('small-component', 'quayside'),
    isSmall: true,
  },
  { workload: 'generated', name: 'small, Rollup', args: script('small-component', 'rollup'), isSmall: true },
  { workload: 'library', name: 'release', args: release('--no-cache') },
  { workload: 'library', name: 'typescript2', args: script('typescript2') },
  { workload: 'library-7', name: 'release', args: release('--no-cache') },
  ...['generated', 'base page'].flatMap((workload) =>
    Object.entries({
      Quayside: ({ project }) => [path.join(ROOT, 'dist', 'cli.js'), 'dev', project, '--port', '0'],
      Vite: ({ project }) => [builder('vite'), project],
    }).map(([name, args]) => ({
      workload,
      name: `first page, ${name}`,
      measure: (written) => measureFirstPage(written, args(written)),
    })),
  ),
  ...['generated', 'hundred', 'large'].map((workload) => ({
    workload,
    name: 'dev',
    measure: (written) => measureDevServer(written, () => editTemplate(written)),
  })),
];
