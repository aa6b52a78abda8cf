import path from 'node:path';
import type { FileTree } from '../../files/file-tree.ts';

/** Lays the `files` option over `baseDir`. A key with no extension is a script. */
export function addMemoryFiles(
  files: FileTree,
  baseDir: string,
  sources: Iterable<[key: string, text: string]>,
): void {
  // The LWC compiler's own `baseDir` was a prefix that the keys repeated.
  const prefix = path.isAbsolute(baseDir) ? undefined : path.join(baseDir, path.sep);
  for (const [key, text] of sources) {
    const name = path.normalize(key.replaceAll('\\', '/'));
    const file = prefix && name.startsWith(prefix) ? path.resolve(name) : path.resolve(baseDir, name);
    files.addToMemory(path.extname(file) ? file : `${file}.js`, key, text);
  }
}

/** The in-memory file that has a specifier for its key, with one of `extensions` or in a folder of that name. */
export function findInMemory(
  files: FileTree,
  baseDir: string,
  specifier: string,
  extensions: readonly string[],
): string | undefined {
  if (!files.hasMemory) return undefined;
  const stem = path.join(baseDir, specifier);
  const stems = [stem, path.join(stem, path.basename(stem))];
  return [stem, ...extensions.flatMap((extension) => stems.map((each) => each + extension))]
    .map((file) => files.realPath(file))
    .find((file) => files.isInMemory(file));
}
