import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

export const DEFINE = { 'process.env.NODE_ENV': '"production"', 'import.meta.env.SSR': 'false' };

const LABEL = '@salesforce/label/';

/** The official plugin's options, with the engine kept out of it. */
export function officialOptions(rootDir) {
  return {
    rootDir,
    exclude: [/[\\/]@lwc[\\/]engine-dom[\\/]/],
    enableDynamicComponents: true,
    experimentalDynamicDirective: true,
    enableLwcOn: true,
  };
}

/** The plugin of the LWC that the project has. */
export function officialPlugin(rootDir, more = {}) {
  const lwc = createRequire(path.join(rootDir, 'index.js')).resolve('lwc');
  const plugin = createRequire(lwc)('@lwc/rollup-plugin');
  return (plugin.default ?? plugin)({ ...officialOptions(rootDir), ...more });
}

/** The project's labels as virtual modules, if it has any. */
export function labelPlugin(project) {
  const file = path.join(project, 'labels', 'en.json');
  const texts = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
  return (
    texts && {
      name: 'labels',
      resolveId: { filter: { id: /^@salesforce\/label\// }, handler: (id) => `\0${id}` },
      load: {
        filter: { id: /@salesforce\/label\// },
        handler(id) {
          const [group, key] = id.slice(LABEL.length + 1).split('.');
          return `export default ${JSON.stringify(texts[group][key])};`;
        },
      },
    }
  );
}

/** What both bundlers share: the entry, the labels and the official plugin. */
export function peerOptions(project, { sourcemap = false, plugins = [] } = {}) {
  return {
    input: path.join(project, 'main.js'),
    plugins: [labelPlugin(project), ...plugins, officialPlugin(path.join(project, 'modules'), { sourcemap })],
    onLog() {},
  };
}

export function writePage(out) {
  fs.writeFileSync(
    path.join(out, 'index.html'),
    '<!doctype html><meta charset="utf-8"><body><script type="module" src="main.js"></script>',
  );
}
