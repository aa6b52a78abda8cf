import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { threadId } from 'node:worker_threads';
import { listDisk, statKind } from '../files/disk.ts';
import { childProcess, helperProcess } from '../workers/helper-process.ts';
import { isInsidePath, upwardsFrom } from '../files/paths.ts';
import { type Content, writeWhole } from './write.ts';

/** A file to write; or, with no content, to delete. */
export interface FileChange {
  name: string;
  content?: Content;
}

type Journal = { name: string; isNew: boolean }[];

// A hidden folder of drafts, of links to the files that they replace, and of a journal while the swap is under way.
const DRAFTS = '.quayside-drafts-';
const JOURNAL = 'journal.json';
// No swap takes this long, so by then its process's number belongs to another process.
const MOST_MILLISECONDS_TO_WAIT = 5_000;

/**
 * Makes all of these changes to a folder, in order, or none. No system can rename several files in one step, so the
 * old ones are kept until the last rename. A failure puts them back; after a kill, a guard process does, or else `recover`.
 */
export function swapFiles(folder: string, changes: readonly FileChange[]): void {
  const drafts = newDraftsIn(folder);
  let dismissGuard = (): void => {};
  try {
    fs.mkdirSync(drafts, { recursive: true });
    const journal = changes.map(({ name, content }, index) => {
      if (content !== undefined) fs.writeFileSync(path.join(drafts, `new-${index}`), content);
      const existed = keep(path.join(folder, name), path.join(drafts, `old-${index}`));
      return { name, isNew: content !== undefined && !existed };
    });
    if (journal.some(({ isNew }) => !isNew)) dismissGuard = startGuard(drafts);
    writeWhole(path.join(drafts, JOURNAL), JSON.stringify(journal));
    for (const [index, { name, content }] of changes.entries()) {
      if (content === undefined) remove(folder, name);
      else moveTo(path.join(folder, name), path.join(drafts, `new-${index}`));
    }
    fs.unlinkSync(path.join(drafts, JOURNAL));
  } finally {
    try {
      undo(drafts);
    } finally {
      dismissGuard();
    }
  }
}

/** Undoes the swaps that other processes began in a folder and will never finish, and waits for those that they will. */
export function recover(folder: string): void {
  const deadline = Date.now() + MOST_MILLISECONDS_TO_WAIT;
  const list = (): string[] =>
    listDisk(folder).flatMap(({ name }) => (name.startsWith(DRAFTS) ? [path.join(folder, name)] : []));
  const isSwapping = (drafts: string): boolean => fs.existsSync(path.join(drafts, JOURNAL));
  do {
    for (const drafts of list())
      if (!hasOwner(drafts) || (isSwapping(drafts) && Date.now() > deadline)) takeOverAndUndo(drafts);
  } while (list().some(isSwapping) && Date.now() < deadline + 1_000 && pause());
}

/** The rename lets only one process undo a swap. */
export function takeOverAndUndo(abandoned: string): void {
  const drafts = newDraftsIn(path.dirname(abandoned));
  try {
    fs.renameSync(abandoned, drafts);
  } catch {
    return;
  }
  undo(drafts);
}

/** Puts back what the journal lists, if there is one, and deletes the drafts. It can be cut short and begun again. */
function undo(drafts: string): void {
  const folder = path.dirname(drafts);
  const file = path.join(drafts, JOURNAL);
  for (const [index, { name, isNew }] of [...readJournal(file).entries()].toReversed()) {
    const old = path.join(drafts, `old-${index}`);
    if (fs.lstatSync(old, { throwIfNoEntry: false })) putBack(path.join(folder, name), old);
    else if (isNew && !fs.existsSync(path.join(drafts, `new-${index}`))) remove(folder, name);
    else if (isNew) removeEmptyFolders(folder, name);
  }
  if (fs.existsSync(file)) fs.unlinkSync(file);
  if (fs.existsSync(drafts)) fs.rmSync(drafts, { recursive: true });
}

function readJournal(file: string): Journal {
  try {
    const journal = JSON.parse(fs.readFileSync(file, 'utf8')) as Journal;
    return journal.every(({ name }) => isInsidePath(name)) ? journal : [];
  } catch {
    return [];
  }
}

function putBack(file: string, old: string): void {
  try {
    moveTo(file, old);
  } catch (error) {
    // A locked file cannot be put back, but then it was not replaced either.
    if (!fs.readFileSync(file).equals(fs.readFileSync(old))) throw error;
  }
}

/** Says whether there was a file to keep. */
function keep(file: string, copy: string): boolean {
  if (statKind(file) !== 'file') return false;
  try {
    fs.linkSync(file, copy);
  } catch {
    // Not every disk has hard links.
    fs.copyFileSync(file, copy);
  }
  return true;
}

function moveTo(file: string, from: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.renameSync(from, file);
}

function remove(folder: string, name: string): void {
  if (statKind(path.join(folder, name)) === 'file') fs.unlinkSync(path.join(folder, name));
  removeEmptyFolders(folder, name);
}

function removeEmptyFolders(folder: string, name: string): void {
  try {
    for (const parent of upwardsFrom(path.dirname(path.join(folder, name)))) {
      if (parent === folder) return;
      fs.rmdirSync(parent);
    }
  } catch {
    // It holds other files.
  }
}

/** The guard acts when its input ends, as it does when this process dies. Mostly it is dismissed before it has loaded. */
function startGuard(drafts: string): () => void {
  const { args, options } = helperProcess('swap-guard.js', drafts);
  try {
    const guard = childProcess().spawn(process.execPath, args, {
      ...options,
      cwd: tmpdir(),
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    guard.on('error', () => {});
    return () => void guard.kill('SIGKILL');
  } catch {
    // Where processes are forbidden, the next run recovers.
    return () => {};
  }
}

function newDraftsIn(folder: string): string {
  return path.join(folder, `${DRAFTS}${process.pid}-${threadId}-${randomBytes(4).toString('hex')}`);
}

function hasOwner(drafts: string): boolean {
  const [pid = 0, thread = 0] = path.basename(drafts).slice(DRAFTS.length).split('-').map(Number);
  try {
    // In a container, every run may have the same number.
    return (pid !== process.pid || thread !== threadId) && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function pause(): boolean {
  return Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20) === 'timed-out';
}
