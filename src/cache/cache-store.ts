import { hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { listDisk } from '../files/disk.ts';
import { withFileBytes } from '../files/scratch.ts';
import { writeWhole } from '../output/write.ts';
import { fromEntry, toEntry } from './entry-format.ts';

const ENTRY_NAME = /^[\da-f]{64}\.entry(?:\.[\d-]+\.tmp)?$/;

type Input = string | Uint8Array;

/**
 * Values on the disk, each under the hash of everything that it depends on. Entries are written whole and
 * then renamed, so builds can share a folder. A cache only ever saves time: a fault in it is a miss.
 */
export class CacheStore {
  readonly #folders: string[];
  /** Missing, if the folders are only read. */
  readonly #own: { folder: string; mostBytes: number } | undefined;
  readonly #tools: string;
  /** The names of the entries that have been read or written. */
  readonly #used = new Set<string>();
  #hasGrown = false;

  /**
   * `place` is a folder of its own, or else the folders of a site's shares, each of which may hold further ones.
   * `tools` identifies the code that computes the values, and is part of every key.
   */
  constructor(place: { folder: string; mostBytes: number } | { shares: string[] }, tools: string) {
    this.#own = 'folder' in place ? place : undefined;
    this.#folders = 'folder' in place ? [place.folder] : place.shares.flatMap(withSubfolders);
    this.#tools = tools;
  }

  /** Whether it holds a site's shares. Then nothing is written, and no bundle may be missing. */
  get isSealed(): boolean {
    return this.#own === undefined;
  }

  read<Value>(inputs: Input[]): Value | undefined {
    const [first] = this.readEach<Value>(inputs);
    return first;
  }

  /** The value in each folder that has one. Two shares may have different values under one name. */
  readEach<Value>(inputs: Input[]): Generator<Value> {
    return this.#readEach(this.#nameFor(inputs));
  }

  /** The value is plain data: no functions, and no instances of classes. */
  write(inputs: string[], value: unknown): void {
    this.#write(this.#nameFor(inputs), value);
  }

  /** The stored value, or else a computed one, which is then stored. */
  async through<Value>(inputs: Input[], compute: () => Promise<Value>): Promise<Value> {
    const name = this.#nameFor(inputs);
    const [stored] = this.#readEach<Value>(name);
    if (stored !== undefined) return stored;
    const computed = await compute();
    if (computed !== undefined) this.#write(name, computed);
    return computed;
  }

  *#readEach<Value>(name: string): Generator<Value> {
    for (const folder of this.#folders) {
      const value = readEntry(folder, name);
      if (value === undefined) continue;
      if (this.#own) touch(path.join(folder, name));
      this.#used.add(name);
      yield value as Value;
    }
  }

  #write(name: string, value: unknown): void {
    if (!this.#own) return;
    try {
      writeWhole(path.join(this.#own.folder, name), toEntry(name, value));
      this.#used.add(name);
      this.#hasGrown = true;
    } catch {
      // The disk may be full or read-only, or the value too large.
    }
  }

  /**
   * Deletes the entries that were used longest ago, until the rest fit the limit. It touches no other file. If it has
   * added any, it gives the size of those that it has used itself.
   */
  prune(): number {
    if (!this.#hasGrown || !this.#own) return 0;
    const { folder, mostBytes } = this.#own;
    let [total, used] = [0, 0];
    try {
      const entries = fs
        .readdirSync(folder)
        .filter((name) => ENTRY_NAME.test(name))
        .map((name) => ({ name, stats: fs.statSync(path.join(folder, name), { throwIfNoEntry: false }) }));
      for (const { name, stats } of entries.toSorted(
        (a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0),
      )) {
        const size = stats?.size ?? 0;
        if (this.#used.has(name)) used += size;
        if (total + size > mostBytes) fs.rmSync(path.join(folder, name), { force: true });
        else total += size;
      }
    } catch {
      // Another build is pruning, or has the file open.
    }
    return used;
  }

  #nameFor(inputs: Input[]): string {
    return `${hash('sha256', [this.#tools, ...inputs.map((input) => hash('sha256', input))].join())}.entry`;
  }
}

function withSubfolders(folder: string): string[] {
  const inner = listDisk(folder).flatMap(({ name, kind }) =>
    kind === 'folder' ? path.join(folder, name) : [],
  );
  return [folder, ...inner.toSorted()];
}

function readEntry(folder: string, name: string): unknown {
  try {
    return withFileBytes(path.join(folder, name), (bytes) => fromEntry(name, bytes));
  } catch {
    return undefined;
  }
}

/** A time stamp only ever decides what to prune. */
function touch(file: string): void {
  try {
    fs.utimesSync(file, new Date(), new Date());
  } catch {
    // A read-only cache is still of use.
  }
}
