import fs from 'node:fs';
import path from 'node:path';
import { rolldown } from 'rolldown';
import ordinaryPlugin from './ordinary-plugin.js';
import { DEFINE, peerOptions, writePage } from './peer-options.js';

const [project, out] = process.argv.slice(-2);
const sourcemap = process.argv.includes('--sourcemap');
const plugins = [
  fs.existsSync(path.join(project, 'tsconfig.json')) && (await typeStripper()),
  process.argv.includes('--plugin') && ordinaryPlugin(),
];
const bundle = await rolldown({
  ...peerOptions(project, { sourcemap, plugins }),
  moduleTypes: { '.css': 'js', '.html': 'js' },
  transform: { define: DEFINE },
});
await bundle.write({ dir: out, format: 'esm', minify: true, sourcemap });
writePage(out);

/** The official plugin cannot read types, and Rolldown strips them only after the plugins. */
async function typeStripper() {
  const { transformSync } = await import('rolldown/utils');
  const handler = (source, id) => ({
    code: transformSync(id, source, { tsconfig: false }).code,
    moduleType: 'js',
  });
  return { name: 'types', transform: { filter: { id: /\.ts$/ }, handler } };
}
