import { chmodSync, rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import json from '@rollup/plugin-json';
import type { Plugin, RollupOptions } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import configSchema from './scripts/config-schema.js';
import inlinedPackages, { isInlined } from './scripts/inlined-packages.js';
import platformFiles from './scripts/platform-files.js';
import quickStart from './scripts/quick-start.js';
import sharedChunks from './scripts/shared-chunks.js';
import stripTypes from './scripts/strip-types.js';

const entryPoints = {
  index: 'src/index.ts',
  csp: 'src/plain/csp/index.ts',
  parts: 'src/plain/parts/index.ts',
  'html-imports': 'src/plain/html-imports/index.ts',
  vite: 'src/vite/index.ts',
};
const external = (id: string): boolean => !id.startsWith('.') && !isAbsolute(id);

const freshFolder: Plugin = {
  name: 'fresh-folder',
  renderStart: () => rmSync('dist', { recursive: true, force: true }),
  writeBundle: () => chmodSync('dist/cli.js', 0o755),
};

const code: RollupOptions = {
  input: {
    ...entryPoints,
    cli: 'src/cli/main.ts',
    'transform-worker': 'src/lwc/transform/worker.ts',
    'depth-probe': 'src/syntax/depth-probe.ts',
    'prerender-worker': 'src/app/prerender/worker.ts',
    'swap-guard': 'src/output/swap-guard.ts',
    'dev-client': 'src/dev/client/main.ts',
    'test-engine': 'src/vite/browser/engine.ts',
    'field-text': 'services/i18n/browser/field-text.ts',
  },
  external: (id, importer) =>
    importer !== undefined && external(id) && !isInlined(id) && !/^(?:\0|node:)/.test(id),
  plugins: [
    stripTypes(),
    json(),
    quickStart(['cli', 'guard', 'base', 'core']),
    inlinedPackages(),
    configSchema(),
    platformFiles(),
    freshFolder,
  ],
  // Every chunk sits directly in dist/, so each finds the worker beside itself.
  output: {
    dir: 'dist',
    chunkFileNames: '[name]-[hash].js',
    hoistTransitiveImports: false,
    manualChunks: sharedChunks('src/app/build.ts', {
      guard: ['src/output/swap-guard.ts', 'src/syntax/depth-probe.ts'],
      base: ['src/cli/main.ts', 'src/lwc/transform/worker.ts', 'src/app/prerender/worker.ts'],
    }),
  },
};

// Each goes into a page, so it shares no chunk.
const pages = Object.entries({
  'gallery-page': 'src/gallery/page/main.ts',
  'analysis-page': 'src/analysis/page/main.ts',
}).map(([name, file]): RollupOptions => ({
  input: { [name]: file },
  plugins: [stripTypes()],
  output: { dir: 'dist' },
}));

const types: RollupOptions = {
  input: entryPoints,
  external,
  plugins: [json(), dts()],
  output: { dir: 'dist' },
};

export default [code, ...pages, types];
