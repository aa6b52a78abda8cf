import { createRequire } from 'node:module';
import type * as PluginUtils from '@rollup/pluginutils';
import * as v from 'valibot';

export type FilePattern = string | RegExp | readonly (string | RegExp)[] | null;

const pattern = v.union([v.string(), v.instance(RegExp)]);
export const filePatternSchema = v.nullish(v.union([pattern, v.array(pattern)]));

/** `include` and `exclude` as Rollup's plugins have them. Globs start from `folder`, or else from the working folder. */
export function fileFilter(
  { include, exclude }: { include?: FilePattern; exclude?: FilePattern },
  folder?: string,
): (file: string) => boolean {
  if (!include && !exclude) return () => true;
  const { createFilter } = createRequire(import.meta.url)('@rollup/pluginutils') as typeof PluginUtils;
  return createFilter(include, exclude, { resolve: folder });
}
