// The whole workload through compile(), with its dynamic imports inlined.
import fs from 'node:fs';
import path from 'node:path';
import { compile } from 'quayside';

const [project, out] = process.argv.slice(2);
const { success, code, diagnostics } = await compile({
  name: 'main',
  input: path.join(project, 'main.js'),
  baseDir: path.join(project, 'modules'),
  format: 'esm',
  external: [],
  exposedModules: [],
  outputConfig: { minify: true, env: { NODE_ENV: 'production' } },
});
if (!success) throw new Error(diagnostics[0].message);
fs.mkdirSync(out, { recursive: true });
fs.writeFileSync(path.join(out, 'main.js'), code);
fs.writeFileSync(
  path.join(out, 'index.html'),
  '<!doctype html><meta charset="utf-8"><body><script type="module" src="main.js"></script>',
);
