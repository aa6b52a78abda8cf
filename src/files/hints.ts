import path from 'node:path';
import { didYouMean } from '../diagnostics/suggest.ts';
import { statKind } from './disk.ts';
import type { FileTree } from './file-tree.ts';
import { upwardsFrom } from './paths.ts';

/** A hint for a missing path, if one of its segments exists in another letter case. */
export function letterCaseHint(entry: string, files: FileTree): string | undefined {
  const step = [...upwardsFrom(entry)].find((each) => statKind(path.dirname(each)) && !files.kindOf(each));
  const other = step && files.otherCaseOf(step);
  return other && didYouMean(path.basename(step), [other]);
}
