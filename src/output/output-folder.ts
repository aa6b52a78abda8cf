import fs from 'node:fs';
import path from 'node:path';
import { invalidOutputPath } from '../diagnostics/app-messages.ts';
import { type Diagnostic, throwErrors } from '../diagnostics/diagnostic.ts';
import { statKind } from '../files/disk.ts';
import { isInsidePath } from '../files/paths.ts';
import { recover, swapFiles } from './swap.ts';
import { type Content, writeFailure } from './write.ts';

export interface EarlierFiles {
  /** The files that an earlier run wrote. It is asked once an unfinished run has been undone. */
  previous?: () => readonly string[];
  /** Hears of any other files that are about to be replaced. */
  beforeReplacing?: (names: string[]) => void;
}

/**
 * Brings a folder to `files`, and deletes those of `previous` that are not among them. A failure changes nothing.
 * The files appear in the order given.
 */
export function updateFolder(
  folder: string,
  files: ReadonlyMap<string, Content>,
  { previous = () => [], beforeReplacing }: EarlierFiles = {},
): void {
  throwErrors(checkPaths(files));
  try {
    recover(folder);
    const own = previous().filter((name) => typeof name === 'string' && isInsidePath(name));
    const stale = own.filter((name) => !files.has(name));
    const changed = [...files].filter(([name, content]) => !holds(path.join(folder, name), content));
    const lowerOwn = new Set(own.map((name) => name.toLowerCase()));
    const foreign = changed
      .map(([name]) => name)
      .filter((name) => !lowerOwn.has(name.toLowerCase()) && statKind(path.join(folder, name)) === 'file');
    if (foreign.length > 0) beforeReplacing?.(foreign);

    // A stale file is deleted early only if it is in the way: under another letter case, or where a folder goes.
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
    if (typeof content !== 'string' && !(content instanceof Uint8Array))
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

function holds(file: string, content: Content): boolean {
  try {
    // On a disk that ignores case, the name itself may be what has changed.
    const isNamedSo = (): boolean => path.basename(fs.realpathSync.native(file)) === path.basename(file);
    return (
      fs.statSync(file, { throwIfNoEntry: false })?.size === Buffer.byteLength(content) &&
      fs.readFileSync(file).equals(Buffer.from(content)) &&
      isNamedSo()
    );
  } catch {
    return false;
  }
}
