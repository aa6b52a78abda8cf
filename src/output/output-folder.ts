import fs from 'node:fs';
import path from 'node:path';
import { invalidOutputPath } from '../diagnostics/app-messages.ts';
import { type Diagnostic, throwErrors } from '../diagnostics/diagnostic.ts';
import { statKind } from '../files/disk.ts';
import { isInsidePath } from '../files/paths.ts';
import { withFileBytes } from '../files/scratch.ts';
import { borrow, LentBytes } from './lent-bytes.ts';
import { recover, swapFiles } from './swap.ts';
import { type Content, sizeOf, toBytes, writeFailure } from './write.ts';

/** Every folder that a build or a release has written holds this file. */
export const MANIFEST_FILE = 'quayside-manifest.json';

export interface EarlierFiles {
  /** Lists the files that an earlier run wrote. It is called after any interrupted swap has been undone. */
  previous?: () => readonly string[];
  /** Called with the files that are about to be replaced although no earlier run wrote them. */
  beforeReplacing?: (names: string[]) => void;
}

/**
 * Writes `files` into a folder, in the order given, and deletes the files of `previous` that are not among them. A
 * failure changes nothing.
 */
export function updateFolder(
  folder: string,
  files: ReadonlyMap<string, Content | LentBytes>,
  { previous = () => [], beforeReplacing }: EarlierFiles = {},
): void {
  throwErrors(checkPaths(files));
  try {
    recover(folder);
    const own = previous().filter((name) => typeof name === 'string' && isInsidePath(name));
    const stale = own.filter((name) => !files.has(name));
    const isThere = statKind(folder) !== undefined;
    const changed = [...files].filter(
      ([name, content]) => !isThere || !holds(path.join(folder, name), content),
    );
    const lowerOwn = new Set(own.map((name) => name.toLowerCase()));
    const foreign = (isThere ? changed : [])
      .map(([name]) => name)
      .filter((name) => !lowerOwn.has(name.toLowerCase()) && statKind(path.join(folder, name)) === 'file');
    if (foreign.length > 0) beforeReplacing?.(foreign);

    // Stale files are deleted last, unless one blocks a new file: its name differs only in letter case, or one of the
    // two needs a folder where the other is.
    const taken = new Set([...files.keys()].flatMap(withFolders).map((name) => name.toLowerCase()));
    const lowerFiles = new Set([...files.keys()].map((name) => name.toLowerCase()));
    const isInTheWay = (name: string): boolean =>
      taken.has(name.toLowerCase()) || withFolders(name.toLowerCase()).some((step) => lowerFiles.has(step));
    const changes = [
      ...stale.filter(isInTheWay).map((name) => ({ name })),
      ...changed.map(([name, content]) => ({ name, content })),
      ...stale.filter((name) => !isInTheWay(name)).map((name) => ({ name })),
    ];
    if (changes.length > 0) swapFiles(folder, changes);
  } catch (error) {
    throw writeFailure(error, folder);
  }
}

function checkPaths(files: ReadonlyMap<string, unknown>): Diagnostic[] {
  const byLowerCase = new Map([...files.keys()].map((name) => [String(name).toLowerCase(), name]));
  return [...files].flatMap(([name, content]) => {
    if (typeof name !== 'string' || !isInsidePath(name))
      return [invalidOutputPath(String(name), 'it is not a relative path inside the output folder')];
    if (typeof content !== 'string' && !(content instanceof Uint8Array || content instanceof LentBytes))
      return [invalidOutputPath(name, 'its content is neither text nor bytes')];
    const rival = withFolders(name.toLowerCase())
      .map((step) => byLowerCase.get(step))
      .find((other) => other !== undefined && other !== name);
    return rival ? [invalidOutputPath(name, `it clashes with "${rival}"`)] : [];
  });
}

/** `a/b/c` gives `a`, `a/b` and `a/b/c`. */
function withFolders(name: string): string[] {
  return name.split('/').map((_, index, steps) => steps.slice(0, index + 1).join('/'));
}

function holds(file: string, content: Content | LentBytes): boolean {
  try {
    // A disk that ignores case finds `App.js` as `app.js`. Compare the real name, so that such a rename is written.
    const isNamedSo = (): boolean => path.basename(fs.realpathSync.native(file)) === path.basename(file);
    return (
      fs.statSync(file, { throwIfNoEntry: false })?.size === sizeOf(content) &&
      borrow(content, (lent) => withFileBytes(file, (bytes) => bytes.equals(toBytes(lent)))) &&
      isNamedSo()
    );
  } catch {
    return false;
  }
}
