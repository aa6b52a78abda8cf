import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';

/**
 * The libraries that every build loads. Node spends a tenth of a warm build on finding and linking their files, so they go
 * into dist/, and are dev dependencies.
 */
const INLINED = [
  '@jridgewell/sourcemap-codec',
  'commander',
  'entities',
  'magic-string',
  'mrmime',
  'parse5',
  'valibot',
];

export function isInlined(specifier) {
  return INLINED.some((name) => specifier === name || specifier.startsWith(`${name}/`));
}

export default function inlinedPackages() {
  return [
    nodeResolve({ exportConditions: ['node'], preferBuiltins: true }),
    commonjs({ include: /node_modules/, requireReturnsDefault: (id) => id.includes('node:') }),
    {
      name: 'inlined-packages',
      // Only they are shaken, since Rollup can drop code that runs behind a dynamic import: see src/compile/link/dynamic-exports.ts.
      transform: (_, id) => (id.endsWith('.ts') ? { moduleSideEffects: 'no-treeshake' } : null),
      generateBundle() {
        const folders = [...this.getModuleIds()].flatMap(
          (id) => /^[^\0].*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? [],
        );
        const source = [...new Set(folders)].toSorted().map(noticeOf).join('\n');
        this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source });
      },
    },
  ];
}

function noticeOf(folder) {
  const read = (name) => readFileSync(path.join(folder, name), 'utf8');
  const { name, version } = JSON.parse(read('package.json'));
  const license = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name} ${version}\n\n${read(license).trim()}\n`;
}
