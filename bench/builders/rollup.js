import replace from '@rollup/plugin-replace';
import { minify } from 'oxc-minify';
import { rollup } from 'rollup';
import { DEFINE, peerOptions } from './peer-options.js';

export async function build(project, out) {
  const options = peerOptions(project);
  const oxcMinify = { name: 'oxc-minify', renderChunk: (code) => minify('main.js', code, { module: true }) };
  const bundle = await rollup({
    ...options,
    plugins: [...options.plugins, replace({ values: DEFINE, preventAssignment: true }), oxcMinify],
  });
  await bundle.write({ dir: out, format: 'esm', inlineDynamicImports: true });
}
