import { seeded } from '../../bench/workloads/seeded.js';
import { components } from './components.js';
import { plainModules } from './plain-modules.js';
import { withTrivia } from './trivia.js';

export const LABEL = 'A title';
export const GLOBALS = { __FLAG__: 7, '__APP__.size': 3 };

/** The files of one program, which has a namespace to itself. Its `main` loads modules one by one, and renders a component. */
function program(seed) {
  const below = seeded(seed);
  // Neighbouring seeds start alike.
  for (let step = 0; step < 8; step++) below(2);
  const namespace = `p${seed}`;
  const { sources, hasCycle } = plainModules(namespace, below);
  const anyModule = () => `'${namespace}/m${below(sources.length)}'`;
  const files = {};
  const add = (name, parts) => {
    for (const [extension, text] of Object.entries(parts))
      files[`src/modules/${namespace}/${name}/${name}.${extension}`] =
        extension === 'js' ? withTrivia(text, below) : text;
  };

  for (const [index, js] of sources.entries()) add(`m${index}`, { js });
  for (const [index, parts] of components(namespace, sources.length, below).entries())
    add(`c${index}`, parts);
  const steps = Array.from({ length: 1 + below(4) }, () => `await use ( await import ( ${anyModule()} ) ) ;`);
  steps.splice(
    below(steps.length + 1),
    0,
    `await render ( ( await import ( '${namespace}/c0' ) ) . default ) ;`,
  );
  const atOnce = Array.from({ length: below(3) }, () => `import ${anyModule()} ;`);
  add('main', {
    js: `${atOnce.join(' ')} export async function run ( use , render ) { ${steps.join(' ')} }`,
  });
  return { namespace, files, hasCycle };
}

const runner = (namespaces) => `import { createElement, LightningElement } from 'lwc';
const programs = { ${namespaces.map((name) => `${name}: () => import('${name}/main')`).join(', ')} };
const logs = {};

function shown(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.data;
  const children = [...(node.shadowRoot ?? node).childNodes].map(shown);
  return node.nodeType === Node.ELEMENT_NODE ? [node.localName, getComputedStyle(node).color, ...children] : '';
}

async function use(module) {
  note(Object.keys(module).sort(), module.value, module.read(), (await module.lazy())?.value);
}

async function render(is) {
  const element = document.body.appendChild(createElement('x-shown' + Math.random().toString(36).slice(2), { is }));
  note(shown(element).slice(1));
  element.change();
  await new Promise((resolve) => queueMicrotask(() => queueMicrotask(resolve)));
  note(shown(element).slice(1));
  element.remove();
}

async function runAll() {
  for (const [name, load] of Object.entries(programs)) {
    const log = (logs[name] = []);
    globalThis.note = (...values) => log.push(JSON.stringify(values));
    globalThis.setting = 'unset';
    await load().then(({ run }) => run(use, render)).catch((error) => log.push('threw ' + error.name));
  }
  return logs;
}

export default class extends LightningElement {
  connectedCallback() {
    globalThis.finished = runAll();
  }
}`;

/** One application that runs the programs of these seeds in turn, and leaves their logs in `finished`. */
export function application(seeds) {
  const programs = seeds.map(program);
  const files = Object.assign(
    {
      'package.json': { type: 'module' },
      'labels/en.json': { shared: { title: LABEL } },
      'src/modules/x/app/app.js': runner(programs.map(({ namespace }) => namespace)),
      'src/modules/x/app/app.html': '<template></template>',
    },
    ...programs.map((each) => each.files),
  );
  return { files, programs };
}

/** The same application with its programs in an installed package, which the dev server bundles piece by piece. */
export function installedAsPackage({ files, programs }) {
  const moved = Object.entries(files).map(([file, content]) => [
    file.replace(/^src\/modules\/(?=p\d)/, 'node_modules/kit/modules/'),
    content,
  ]);
  const expose = programs.map(({ namespace }) => `${namespace}/main`);
  return {
    ...Object.fromEntries(moved),
    'lwc.config.json': { modules: [{ dir: 'src/modules' }, { npm: 'kit' }] },
    'node_modules/kit/package.json': { name: 'kit', lwc: { modules: [{ dir: 'modules' }], expose } },
  };
}
