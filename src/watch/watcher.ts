import fs from 'node:fs';
import path from 'node:path';
import { statOf } from '../files/disk.ts';
import { isInstalled, isWithin, portablePath } from '../files/paths.ts';
import { observeReads, type ReadKind } from '../files/reads.ts';
import { isClutter } from '../files/walk.ts';
import { Links } from './links.ts';

export interface Change {
  path: string;
  /** Whether the entry was created or deleted. Saving a file by renaming another over it counts as neither. */
  isStructural: boolean;
}

/** What some piece of work has read. */
export class Reads {
  readonly entries = new Set<string>();
  readonly listings = new Set<string>();

  areTouchedBy(changes: readonly Change[]): boolean {
    return changes.some(
      (change) =>
        this.entries.has(change.path) ||
        (change.isStructural && this.listings.has(path.dirname(change.path))),
    );
  }
}

interface Watched {
  watcher: fs.FSWatcher;
  identity: string;
  names: Set<string>;
}

const QUIET_MILLISECONDS = 4;
// Many editors empty a file before they write it. Wait longer for an empty file, so as not to build from half a save.
const EMPTY_FILE_MILLISECONDS = 60;
const TEMPORARY = /^\.|^\d+$|\.tmp\b|___jb_\w+___$|\.crswap$|^node_modules$/;

/**
 * Watches the folders that work has read from, each from just before the first read. So starting costs nothing, a
 * linked package is followed wherever it lies, and no edit falls between a read and its watch.
 */
export class Watcher {
  readonly #projectDir: string;
  readonly #onChange: (changes: Change[]) => void;
  readonly #onFailure: (error: unknown, folder: string) => void;
  readonly #folders = new Map<string, Watched>();
  /** Each file's stamp at its first read since it last changed. An event that leaves the stamp the same is ignored. */
  readonly #stamps = new Map<string, string | undefined>();
  readonly #links = new Links();
  readonly #pending = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    projectDir: string,
    onChange: (changes: Change[]) => void,
    onFailure: (error: unknown, folder: string) => void,
  ) {
    this.#projectDir = fs.existsSync(projectDir) ? fs.realpathSync.native(projectDir) : projectDir;
    this.#onChange = onChange;
    this.#onFailure = onFailure;
  }

  track<Result>(reads: Reads, work: () => Result): Result {
    return observeReads((kind, entry) => this.#note(kind, entry, reads), work);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    for (const { watcher } of this.#folders.values()) watcher.close();
    this.#folders.clear();
  }

  #note(kind: ReadKind, entry: string, reads: Reads): void {
    const known = kind === 'listing' ? reads.listings : reads.entries;
    if (known.has(entry) || this.#isClosed) return;
    const way = portablePath(this.#projectDir, entry);
    // Installed packages are not watched. Nor are probes outside the project, which come from searches up to the
    // root.
    if (isInstalled(way) || (kind === 'entry' && way.startsWith('../'))) return;
    known.add(entry);
    // A missing folder cannot be watched. Watch its nearest existing parent, to notice when it is created.
    let folder = kind === 'listing' ? entry : path.dirname(entry);
    for (; !this.#watch(folder) && folder !== path.dirname(folder); folder = path.dirname(folder))
      reads.entries.add(folder);
    // A folder's removal is reported as its path with a separator at the end, and affects all that was read from it.
    reads.entries.add(folder + path.sep);
    if (kind === 'listing' || this.#stamps.has(entry)) return;
    this.#followLink(entry);
    this.#stamps.set(entry, stampOf(statOf(entry)));
  }

  /** An edit of a link's target shows only in the target's folder, so that is watched too. */
  #followLink(entry: string): void {
    for (const step of this.#links.follow(entry))
      if (!isInstalled(portablePath(this.#projectDir, step))) this.#watch(path.dirname(step));
  }

  #watch(folder: string): boolean {
    if (this.#folders.has(folder)) return true;
    const stats = statOf(folder);
    if (!stats?.isDirectory()) return false;
    try {
      const watcher = fs.watch(folder, (_, name) => this.#heard(path.join(folder, name ?? '')));
      watcher.on('error', () => this.#heard(folder));
      const names = new Set<string>();
      this.#folders.set(folder, { watcher, identity: identityOf(stats), names });
      for (const each of fs.readdirSync(folder, { withFileTypes: true })) {
        const entry = path.join(folder, each.name);
        // A link to nothing counts as missing, and appears when its target does.
        if (each.isSymbolicLink() && !statOf(entry)) this.#followLink(entry);
        else names.add(each.name);
      }
    } catch (error) {
      if (statOf(folder)) this.#onFailure(error, folder);
    }
    return true;
  }

  #heard(entry: string): void {
    this.#pending.add(entry);
    const stats = statOf(entry);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#flush(), stats?.size ? QUIET_MILLISECONDS : EMPTY_FILE_MILLISECONDS);
  }

  #flush(): void {
    const changes = [...this.#pending].flatMap((entry) => [
      ...this.#changeOf(entry),
      ...this.#dropIfReplaced(entry),
      ...this.#dropIfReplaced(path.dirname(entry)),
    ]);
    // A link changes with whatever it leads through, and is reported under its own path.
    const gone = changes.map((change) => change.path).filter((each) => each.endsWith(path.sep));
    const links = this.#links.through(
      (step) => this.#pending.has(step) || gone.some((folder) => step.startsWith(folder)),
    );
    changes.push(...links.filter((link) => !this.#pending.has(link)).flatMap((link) => this.#changeOf(link)));
    this.#pending.clear();
    if (changes.length > 0) this.#onChange(changes);
  }

  #changeOf(entry: string): Change[] {
    this.#followLink(entry);
    const name = path.basename(entry);
    const names = this.#folders.get(path.dirname(entry))?.names;
    const [before, stats] = [names?.has(name) ?? false, statOf(entry)];
    if (stats) names?.add(name);
    else names?.delete(name);
    // Some systems report a folder whenever something in it changes.
    if (before && stats?.isDirectory()) return [];
    // Windows also reports a file that was only read, and macOS may report what happened before the watch began.
    const stamp = this.#stamps.get(entry);
    if (before && stamp !== undefined && stamp === stampOf(stats)) return [];
    this.#stamps.delete(entry);
    return [
      { path: entry, isStructural: before !== Boolean(stats) && !isClutter(name) && !TEMPORARY.test(name) },
    ];
  }

  /**
   * Closes the watches in a folder that was removed or replaced. A watch stays with the old folder, and would miss a
   * new one of that name.
   */
  #dropIfReplaced(folder: string): Change[] {
    const watched = this.#folders.get(folder);
    if (watched ? watched.identity === identityOf(statOf(folder)) : statOf(folder)) return [];
    return [...this.#folders]
      .filter(([other]) => isWithin(folder, other))
      .map(([other, { watcher }]) => {
        watcher.close();
        this.#folders.delete(other);
        return { path: other + path.sep, isStructural: false };
      });
  }
}

/** Identifies a file or folder. Inode numbers are reused, so the time of creation is part of it. */
function identityOf(stats: fs.Stats | undefined): string {
  return `${stats?.ino} ${stats?.birthtimeMs}`;
}

/**
 * A value that changes whenever the file does. Nothing, if the file is so new that another write could get the same
 * time: some disks count in whole seconds.
 */
function stampOf(stats: fs.Stats | undefined): string | undefined {
  if (!stats || Date.now() - stats.mtimeMs < (stats.mtimeMs % 1000 === 0 ? 2000 : 20)) return undefined;
  return `${identityOf(stats)} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`;
}
