import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // Installing needs a registry, and real packages are slow to bundle, so each is a run of its own.
    include: [`test/**/*.${mode === 'install' || mode === 'real' ? mode : 'test'}.js`],
    globalSetup: 'test/support/setup.js',
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // Node itself loads the built package and whatever the tests write, as it does for a user.
    server: { deps: { external: [/[\\/]dist[\\/]/, /quayside-test-/] } },
  },
}));
