// In `npm run test:rolldown`, this is what the tests get when they import 'quayside'.
import { TestRunner } from 'vitest';
import * as quayside from '../../dist/index.js';

export * from '../../dist/index.js';

export function build(config, options) {
  if (config?.compilerConfig?.format === 'amd')
    TestRunner.getCurrentTest().context.skip('Rolldown writes no AMD');
  return quayside.build({ bundler: 'rolldown', ...config }, options);
}
