import { createRequire } from 'node:module';
import type * as OxcTransform from 'oxc-transform';
import { once } from '../memo/remember.ts';

/** It loads when a file first has types to strip or syntax to lower. */
export const oxcTransformer = once(
  () => createRequire(import.meta.url)('oxc-transform') as typeof OxcTransform,
);
