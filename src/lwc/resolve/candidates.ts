import path from 'node:path';
import type { FileTree } from '../../files/file-tree.ts';

export const SCRIPT_EXTENSIONS = ['.js', '.ts', '.mjs', '.mts'];
const IMPORT_EXTENSIONS = [...SCRIPT_EXTENSIONS, '.cjs', '.cts', '.json'];

/** The file that stands for a module's folder: a script if there is one, else a template or a stylesheet. */
export function entryOfFolder(files: FileTree, folder: string): string | undefined {
  if (files.kindOf(folder) !== 'folder') return undefined;
  const name = path.basename(folder);
  const entries = files.list(folder);
  const entry = [
    ...SCRIPT_EXTENSIONS.map((extension) => name + extension),
    ...IMPORT_EXTENSIONS.map((extension) => `index${extension}`),
    ...['.html', '.css'].flatMap((extension) => [name + extension, `index${extension}`]),
  ].find((candidate) => entries.get(candidate) === 'file');
  return entry && files.realPath(path.join(folder, entry));
}

/** The file that a path names: as written, with an extension added, or as a folder. */
export function fileAt(files: FileTree, target: string, preferredExtension?: string): string | undefined {
  if (files.kindOf(target) === 'file') return files.realPath(target);
  // TypeScript has its sources import one another under the names of their output.
  const source = target.replace(/(?<=\.[cm]?)js$/, 'ts');
  if (source !== target && files.kindOf(source) === 'file') return files.realPath(source);
  const extensions = preferredExtension ? [preferredExtension, ...IMPORT_EXTENSIONS] : IMPORT_EXTENSIONS;
  const extension = extensions.find((candidate) => files.kindOf(target + candidate) === 'file');
  return extension ? files.realPath(target + extension) : entryOfFolder(files, target);
}

/** A relative or absolute path, as opposed to a bare specifier. */
export function isPathSpecifier(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier) || path.isAbsolute(specifier);
}

/** A disk that ignores letter case would lead through `./Parts/a.js` to `parts`, and the build would then fail on another. */
export function foldersMatchInCase(files: FileTree, from: string, specifier: string): boolean {
  const steps = specifier.startsWith('.') ? specifier.split(/[\\/]/).slice(0, -1) : [];
  return steps.every(
    (step, index) =>
      /^\.{0,2}$/.test(step) || !files.otherCaseOf(path.join(from, ...steps.slice(0, index + 1))),
  );
}
