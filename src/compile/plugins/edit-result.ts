import type MagicString from 'magic-string';
import type { TransformResult } from 'rollup';
import type { CompileOptions } from '../options.ts';

/** What a `transform` hook returns for its edits. The map is made only if the run wants one. */
export function editResult(edited: MagicString, { sourcemap }: CompileOptions): TransformResult {
  if (!edited.hasChanged()) return null;
  return { code: edited.toString(), map: sourcemap ? edited.generateMap({ hires: 'boundary' }) : null };
}
