import fs from 'node:fs';
import path from 'node:path';
import { invalidOutputPath } from '../diagnostics/app-messages.ts';
import { type Diagnostic, DiagnosticError, messageOf, throwErrors } from '../diagnostics/diagnostic.ts';
import { cannotWrite } from '../diagnostics/messages.ts';
import { upwardsFrom } from './paths.ts';

type Content = string | Uint8Array;

const DRAFTS = '.quayside-drafts-';

/**
 * Brings a folder to `files`, and deletes those of `previous` that are not among them. Everything is
 * drafted first and then renamed in the order given, so a failure or a full disk changes nothing.
 */
export function updateFolder(
  folder: string,
  files: ReadonlyMap<string, Content>,
  previous: readonly string[],
): void {
  throwErrors(checkPaths(files));
  const drafts = path.join(folder, `${DRAFTS}${process.pid}`);
  const stale = previous.filter((name) => typeof name === 'string' && isInsidePath(name) && !files.has(name));
  try {
    fs.mkdirSync(drafts, { recursive: true });
    removeAbandonedDrafts(folder);
    const changed = [...files].filter(([name, content]) => !holds(path.join(folder, name), content));
    for (const [index, [, content]] of changed.entries())
      fs.writeFileSync(path.join(drafts, String(index)), content);

    // A stale file is deleted early only if it is in the way: under another letter case, or where a folder goes.
    const taken = new Set([...files.keys()].flatMap(withFolders).map((name) => name.toLowerCase()));
    const lowerFiles = new Set([...files.keys()].map((name) => name.toLowerCase()));
    const isInTheWay = (name: string): boolean =>
      taken.has(name.toLowerCase()) || withFolders(name.toLowerCase()).some((step) => lowerFiles.has(step));
    for (const name of stale.filter(isInTheWay)) remove(folder, name);
    for (const [index, [name]] of changed.entries()) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.renameSync(path.join(drafts, String(index)), path.join(folder, name));
    }
    for (const name of stale.filter((each) => !isInTheWay(each))) remove(folder, name);
  } catch (error) {
    throw new DiagnosticError({ ...cannotWrite(messageOf(error)), filename: folder });
  } finally {
    if (fs.existsSync(drafts)) fs.rmSync(drafts, { recursive: true });
  }
}

/** A relative path with `/` between its steps, that stays inside its folder on every system. */
export function isInsidePath(name: string): boolean {
  return name.split('/').every((step) => /^[^\\:\0]+$/.test(step) && !/^[. ]+$/.test(step));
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

/** Deletes a file, and the folders that this leaves empty. */
function remove(folder: string, name: string): void {
  const file = path.join(folder, name);
  try {
    fs.unlinkSync(file);
    for (const parent of upwardsFrom(path.dirname(file))) {
      if (parent === folder) return;
      fs.rmdirSync(parent);
    }
  } catch {
    // It is gone already, or the folder holds other files.
  }
}

function removeAbandonedDrafts(folder: string): void {
  for (const name of fs.readdirSync(folder).filter((entry) => entry.startsWith(DRAFTS))) {
    try {
      process.kill(Number(name.slice(DRAFTS.length)), 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ESRCH')
        fs.rmSync(path.join(folder, name), { recursive: true, force: true });
    }
  }
}
