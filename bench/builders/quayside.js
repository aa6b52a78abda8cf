import path from 'node:path';
import { compile } from 'quayside';
import { writeFiles } from '../../test/support/write-files.js';

export async function build(project, out) {
  const { success, code, diagnostics } = await compile({
    namespace: 'bench',
    name: 'main',
    baseDir: path.join(project, 'modules'),
    format: 'esm',
    external: [],
    exposedModules: [],
    outputConfig: { minify: true, env: { NODE_ENV: 'production' } },
  });
  if (!success) throw new Error(diagnostics[0].message);
  writeFiles(out, { 'main.js': code });
}
