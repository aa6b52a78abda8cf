import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Manifest } from '../container/manifest.ts';
import { formatSize, printTable } from './terminal.ts';

/** One row for each page, script and stylesheet. Its versions for other pivots are counted, not listed. */
export async function printFileTable({ pivots }: Manifest, buildDir: string): Promise<void> {
  const groups = new Map<string, { paths: Set<string>; isLazy: boolean }>();
  const add = (key: string, file: string, isLazy: boolean): void => {
    const group = groups.get(key) ?? { paths: new Set(), isLazy };
    groups.set(key, { paths: group.paths.add(file), isLazy: group.isLazy && isLazy });
  };
  for (const { route, page } of pivots) add(route, page, false);
  for (const file of pivots.flatMap(({ files }) => files))
    add(file.path.replace(/\.\w+(?=\.\w+$)/, ''), file.path, !file.preload);

  const rows = await Promise.all(
    [...groups.values()]
      .toSorted((a, b) => Number(a.isLazy) - Number(b.isLazy))
      .map(async ({ paths, isLazy }) => {
        const [first = ''] = paths;
        const content = await readFile(path.join(buildDir, first));
        const notes = [...(isLazy ? ['lazy'] : []), ...(paths.size > 1 ? [`${paths.size} variants`] : [])];
        return [
          first,
          formatSize(content.length),
          formatSize((await promisify(gzip)(content)).length),
          notes.join(', '),
        ];
      }),
  );
  printTable([['File', 'Size', 'Gzip'], ...rows], 2);
}
