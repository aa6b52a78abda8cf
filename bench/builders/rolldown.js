import { rolldown } from 'rolldown';
import { DEFINE, peerOptions } from './peer-options.js';

export async function build(project, out) {
  const bundle = await rolldown({
    ...peerOptions(project),
    moduleTypes: { '.css': 'js', '.html': 'js' },
    transform: { define: DEFINE },
  });
  await bundle.write({ dir: out, format: 'esm', codeSplitting: false, minify: true });
}
