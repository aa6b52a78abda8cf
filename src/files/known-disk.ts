import fs from 'node:fs';
import path from 'node:path';
import { type DiskEntry, type EntryKind, listDisk, statKind } from './disk.ts';

const PLAIN_NAME = /^[\w.-]*\w$/;
const MOST_TO_SEARCH = 16;

/** Saves calls to the disk, by answering questions about an entry from the listing of its folder where it can. */
export class KnownDisk {
  readonly #listings = new Map<string, DiskEntry[]>();
  readonly #realFolders = new Set<string>();

  /** `folder` is a real path. */
  list(folder: string): DiskEntry[] {
    const entries = listDisk(folder);
    // An empty listing is not kept, because a folder that may not be listed looks empty too.
    if (entries.length > 0 && entries.length <= MOST_TO_SEARCH) this.#listings.set(folder, entries);
    for (const { name, kind, isLink } of entries)
      if (kind === 'folder' && !isLink) this.#realFolders.add(folder + path.sep + name);
    return entries;
  }

  kindOf(entry: string): EntryKind | undefined {
    return this.isAbsent(entry) ? undefined : statKind(entry);
  }

  /** Whether a listing proves that the entry does not exist. */
  isAbsent(entry: string): boolean {
    const name = path.basename(entry).toLowerCase();
    const listing = this.#listings.get(path.dirname(entry));
    // Some disks accept other spellings of a name, such as another Unicode form. So a listing proves only that a
    // plain ASCII name is absent.
    return (
      listing !== undefined &&
      PLAIN_NAME.test(name) &&
      listing.every((other) => other.name.toLowerCase() !== name)
    );
  }

  /** Whether a listing proves that this is a folder, and that no link leads to it. */
  isRealFolder(entry: string): boolean {
    return this.#realFolders.has(entry);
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
