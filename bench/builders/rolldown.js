import { rolldown } from 'rolldown';
import { DEFINE, peerOptions, writePage } from './peer-options.js';

const [project, out] = process.argv.slice(2);
const bundle = await rolldown({
  ...peerOptions(project),
  moduleTypes: { '.css': 'js', '.html': 'js' },
  transform: { define: DEFINE },
});
await bundle.write({ dir: out, format: 'esm', minify: true });
writePage(out);
