import { createRequire } from 'node:module';
import path from 'node:path';
import type { Plugin } from 'rollup';
import { FileTree } from '../../files/file-tree.ts';

/** Oxc imports its helpers from here. They are always inlined, from Quayside's own copy. */
export const HELPER_PACKAGE = '@oxc-project/runtime/helpers/';
export const HELPER_ID = '\0quayside:helper/';

/** The helpers that lowered syntax and TypeScript's decorators call. */
export function oxcRuntime(): Plugin {
  return {
    name: 'quayside:oxc-runtime',

    resolveId(specifier, importer) {
      const isHelper = specifier.startsWith(HELPER_PACKAGE) || importer?.startsWith(HELPER_ID);
      return isHelper ? HELPER_ID + path.posix.basename(specifier, '.js') : null;
    },

    load(id) {
      if (!id.startsWith(HELPER_ID)) return null;
      const runtime = path.dirname(
        createRequire(import.meta.url).resolve('@oxc-project/runtime/package.json'),
      );
      return new FileTree().readText(
        path.join(runtime, 'src', 'helpers', 'esm', `${id.slice(HELPER_ID.length)}.js`),
      );
    },
  };
}
