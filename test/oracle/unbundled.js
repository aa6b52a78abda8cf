import fs from 'node:fs';
import path from 'node:path';
import { transformSync } from '@lwc/compiler';
import { installed } from '../support/project.js';
import { GLOBALS, LABEL } from './programs.js';

const ENGINE = fs.readFileSync(installed('@lwc/engine-dom/dist/index.js'), 'utf8');

/**
 * An application as files for a static server, with no bundler involved. The browser runs plain modules as they are written,
 * and each file of a component as the official compiler gives it.
 */
export function unbundled(files) {
  const served = { '/lwc.js': ENGINE, '/label.js': `export default ${JSON.stringify(LABEL)};` };
  const imports = { lwc: '/lwc.js', '@salesforce/label/shared.title': '/label.js' };
  for (const [file, source] of Object.entries(files)) {
    const [, folder, namespace, name, extension] =
      /^(src\/modules\/(\w+)\/(\w+)\/\w+)\.(.+)$/.exec(file) ?? [];
    if (!folder) continue;
    const options = { namespace, name, scopedStyles: extension === 'scoped.css', enablePrivateMethods: true };
    const isComponent = `${folder}.html` in files;
    served[`/${file}.js`] = isComponent ? transformSync(source, path.resolve(file), options).code : source;
    if (extension === 'js') imports[`${namespace}/${name}`] = `/${file}.js`;
    if (extension !== 'html') continue;
    for (const ending of ['html', 'css', 'scoped.css']) {
      const [key, url] = [
        `/${folder}.${ending}${ending === 'scoped.css' ? '?scoped=true' : ''}`,
        `/${folder}.${ending}.js`,
      ];
      imports[key] = url;
      served[url] ??= 'export default undefined;';
    }
  }
  served['/index.html'] =
    `<!doctype html><meta charset="utf-8"><script type="importmap">${JSON.stringify({ imports })}</script>
    <script>
      window.process = { env: { NODE_ENV: 'production' } };
      window.__FLAG__ = ${GLOBALS.__FLAG__};
      window.__APP__ = { size: ${GLOBALS['__APP__.size']} };
    </script>
    <script type="module">
      import { createElement } from 'lwc';
      import App from 'x/app';
      document.body.append(createElement('x-app', { is: App }));
    </script>`;
  return served;
}
