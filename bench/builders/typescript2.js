// One build, written three times, which is the fastest way to use the plugin.
import { createRequire } from 'node:module';
import path from 'node:path';
import { rollup } from 'rollup';

const typescript2 = createRequire(import.meta.url)('rollup-plugin-typescript2');
const [project, out] = process.argv.slice(2);
process.chdir(project);
const bundle = await rollup({
  input: 'src/index.ts',
  plugins: [typescript2({ clean: true, include: ['**/*.ts'] })],
});
for (const [format, name] of Object.entries({ esm: 'index.js', cjs: 'index.cjs', umd: 'index.umd.js' })) {
  await bundle.write({ format, file: path.join(out, name), name: 'Ledgers', sourcemap: true });
}
