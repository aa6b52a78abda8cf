import fs from 'node:fs';
import path from 'node:path';
import lwc from '@lwc/rollup-plugin';

export const DEFINE = { 'process.env.NODE_ENV': '"production"', 'import.meta.env.SSR': 'false' };

const LABEL = '@salesforce/label/';

/** The official plugin, with the engine kept out of it. */
export function officialPlugin(rootDir) {
  return lwc({
    rootDir,
    exclude: [/[\\/]@lwc[\\/]engine-dom[\\/]/],
    enableDynamicComponents: true,
    experimentalDynamicDirective: true,
    enableLwcOn: true,
  });
}

/** What both peers share: the entry, the project's labels as virtual modules, and the official plugin. */
export function peerOptions(project) {
  const file = path.join(project, 'labels', 'en.json');
  const texts = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
  const labels = texts && {
    name: 'labels',
    resolveId: { filter: { id: /^@salesforce\/label\// }, handler: (id) => `\0${id}` },
    load: {
      filter: { id: /@salesforce\/label\// },
      handler(id) {
        const [group, key] = id.slice(LABEL.length + 1).split('.');
        return `export default ${JSON.stringify(texts[group][key])};`;
      },
    },
  };
  return {
    input: path.join(project, 'main.js'),
    plugins: [labels, officialPlugin(path.join(project, 'modules'))],
    onLog() {},
  };
}

export function writePage(out) {
  fs.writeFileSync(
    path.join(out, 'index.html'),
    '<!doctype html><meta charset="utf-8"><body><script type="module" src="main.js"></script>',
  );
}
