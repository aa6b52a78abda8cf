import { isAscii } from 'node:buffer';
import { hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { writeWhole } from '../output/write.ts';

/** An entry of any other version is ignored. */
const FORMAT = 'quayside-cache 1';
const ENTRY_NAME = /^[\da-f]{64}\.entry(?:\.[\d-]+\.tmp)?$/;

/**
 * Values on the disk, each under the hash of everything that it depends on. Entries are written whole and
 * then renamed, so builds can share a folder. A cache only ever saves time: a fault in it is a miss.
 */
export class CacheStore {
  readonly folder: string;
  readonly #mostBytes: number;
  readonly #tools: string;
  #hasGrown = false;

  /** `tools` identifies the code that computes the values, and is part of every key. */
  constructor(folder: string, mostBytes: number, tools: string) {
    this.folder = folder;
    this.#mostBytes = mostBytes;
    this.#tools = tools;
  }

  read<Value>(inputs: string[]): Value | undefined {
    try {
      const file = this.#fileFor(inputs);
      const bytes = fs.readFileSync(file);
      const bodyStart = bytes.indexOf('\n') + 1;
      const body = bytes.subarray(bodyStart);
      if (bytes.toString('latin1', 0, bodyStart) !== headerOf(file, body)) return undefined;
      touch(file);
      return JSON.parse(body.toString(isAscii(body) ? 'latin1' : 'utf8')) as Value;
    } catch {
      return undefined;
    }
  }

  write(inputs: string[], value: unknown): void {
    try {
      const file = this.#fileFor(inputs);
      const body = Buffer.from(JSON.stringify(value));
      writeWhole(file, Buffer.concat([Buffer.from(headerOf(file, body)), body]));
      this.#hasGrown = true;
    } catch {
      // The disk may be full or read-only, or the value too large.
    }
  }

  /** The stored value, or else a computed one, which is then stored. */
  async through<Value>(inputs: string[], compute: () => Promise<Value>): Promise<Value> {
    const stored = this.read<Value>(inputs);
    if (stored !== undefined) return stored;
    const computed = await compute();
    if (computed !== undefined) this.write(inputs, computed);
    return computed;
  }

  /** Deletes the entries that were used longest ago, until the rest fit the limit. It touches no other file. */
  prune(): void {
    if (!this.#hasGrown) return;
    try {
      const entries = fs
        .readdirSync(this.folder)
        .filter((name) => ENTRY_NAME.test(name))
        .map((name) => path.join(this.folder, name));
      const stats = entries.map((file) => ({ file, stats: fs.statSync(file, { throwIfNoEntry: false }) }));
      let total = 0;
      for (const entry of stats.toSorted((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0))) {
        const size = entry.stats?.size ?? 0;
        if (total + size > this.#mostBytes) fs.rmSync(entry.file, { force: true });
        else total += size;
      }
    } catch {
      // Another build is pruning, or has the file open.
    }
  }

  #fileFor(inputs: string[]): string {
    return path.join(
      this.folder,
      `${hash('sha256', [this.#tools, ...inputs.map((input) => hash('sha256', input))].join())}.entry`,
    );
  }
}

function headerOf(file: string, body: Uint8Array): string {
  return `${FORMAT} ${path.basename(file)} ${hash('sha256', body)}\n`;
}

/** A time stamp only ever decides what to prune. */
function touch(file: string): void {
  try {
    fs.utimesSync(file, new Date(), new Date());
  } catch {
    // A read-only cache is still of use.
  }
}
