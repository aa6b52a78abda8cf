import fs from 'node:fs';
import path from 'node:path';
import { type DiskEntry, type EntryKind, listDisk, statKind } from './disk.ts';

const PLAIN_NAME = /^[\w.-]*\w$/;
const MOST_TO_SEARCH = 16;

/** The disk, asked as seldom as possible: a folder's listing also answers most questions about its entries. */
export class KnownDisk {
  readonly #listings = new Map<string, DiskEntry[]>();
  readonly #realFolders = new Set<string>();

  /** `folder` is a real path. */
  list(folder: string): DiskEntry[] {
    const entries = listDisk(folder);
    // One that is empty may also be one that cannot be listed.
    if (entries.length > 0 && entries.length <= MOST_TO_SEARCH) this.#listings.set(folder, entries);
    for (const { name, kind, isLink } of entries)
      if (kind === 'folder' && !isLink) this.#realFolders.add(folder + path.sep + name);
    return entries;
  }

  kindOf(entry: string): EntryKind | undefined {
    const name = path.basename(entry).toLowerCase();
    // Some disks know an entry by other spellings too, so only the absence of a plain name is certain.
    const isAbsent =
      PLAIN_NAME.test(name) &&
      this.#listings.get(path.dirname(entry))?.every((other) => other.name.toLowerCase() !== name);
    return isAbsent ? undefined : statKind(entry);
  }

  /** Nothing, if it does not exist. */
  realPathOf(entry: string): string | undefined {
    try {
      return this.#realFolders.has(entry) ? entry : fs.realpathSync.native(entry);
    } catch {
      return undefined;
    }
  }
}
