import replace from '@rollup/plugin-replace';
import { minify } from 'oxc-minify';
import { rollup } from 'rollup';
import { DEFINE, peerOptions, writePage } from './peer-options.js';

const [project, out] = process.argv.slice(2);
const options = peerOptions(project);
const oxcMinify = { name: 'oxc-minify', renderChunk: (code) => minify('chunk.js', code, { module: true }) };
const bundle = await rollup({
  ...options,
  plugins: [...options.plugins, replace({ values: DEFINE, preventAssignment: true }), oxcMinify],
});
await bundle.write({ dir: out, format: 'esm' });
writePage(out);
