// Compiles one component of three files, again and again. The first call includes loading the tool.
import fs from 'node:fs';
import path from 'node:path';

const LATER_CALLS = 200;
const [tool, project, out] = process.argv.slice(2);
const baseDir = path.join(project, 'modules');
const external = ['lwc', '@salesforce/label/item0.title', '@salesforce/label/item0.action'];

const tools = {
  async quayside() {
    const { compile } = await import('quayside');
    return async () =>
      (await compile({ namespace: 'bench', name: 'item0', baseDir, external, format: 'esm' })).code;
  },
  async rollup() {
    const [{ rollup }, { officialPlugin }] = await Promise.all([
      import('rollup'),
      import('./peer-options.js'),
    ]);
    return async () => {
      const bundle = await rollup({
        input: path.join(baseDir, 'bench', 'item0', 'item0.js'),
        external,
        plugins: [officialPlugin(baseDir)],
      });
      return (await bundle.generate({ format: 'esm' })).output[0].code;
    };
  },
};

let start = performance.now();
const compileOnce = await tools[tool]();
const code = await compileOnce();
const first = performance.now() - start;
start = performance.now();
for (let call = 0; call < LATER_CALLS; call++) await compileOnce();
const later = (performance.now() - start) / LATER_CALLS;

fs.mkdirSync(out, { recursive: true });
fs.writeFileSync(path.join(out, 'component.js'), code);
console.log(JSON.stringify({ first, later }));
