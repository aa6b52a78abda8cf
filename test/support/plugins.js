import fs from 'node:fs';
import path from 'node:path';

export const svg = (width, padding = '') =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="5"><desc>${padding}</desc></svg>`;

/** Code for the width of the image at a URL. */
export const widthOf = (url) =>
  `(async (image) => (await image.decode(), image.naturalWidth))(Object.assign(new Image(), { src: ${url} }))`;

/** Code for the first message of the worker at a URL. */
export const answerOf = (url, type = 'module') =>
  `new Promise((resolve) => Object.assign(new Worker(${url}, { type: '${type}' }), { onmessage: ({ data }) => resolve(data), onerror: ({ message }) => resolve('failed: ' + message) }))`;

/** Imports that start with `chunk:`, `asset:` or `prebuilt:` emit the file, and give its URL. */
export function emitting(chunkOptions) {
  const PREFIX = /^\0?(chunk|asset|prebuilt):(.*)/;
  return {
    name: 'emitting',
    resolveId(specifier, importer) {
      const [, kind, file] = PREFIX.exec(specifier) ?? [];
      return kind && `\0${kind}:${path.resolve(path.dirname(importer), file)}`;
    },
    load(id) {
      const [, kind, file] = PREFIX.exec(id) ?? [];
      if (!kind) return null;
      this.addWatchFile(file);
      const [name, text] = [path.basename(file), fs.readFileSync(file, 'utf8')];
      const emitted = {
        chunk: { type: 'chunk', id: file, ...chunkOptions },
        asset: { type: 'asset', name, source: text },
        prebuilt: { type: 'prebuilt-chunk', fileName: `ready/${name}`, code: text },
      };
      return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile(emitted[kind])};`;
    },
  };
}

export const withPlugins = (plugins, config) => ({
  ...config,
  compilerConfig: { ...config?.compilerConfig, plugins },
});
