import { hash } from 'node:crypto';
import path from 'node:path';
import { type EntryKind, readBytes, statKind } from './disk.ts';
import type { KnownDisk } from './known-disk.ts';
import { portablePath, upwardsFrom } from './paths.ts';
import { searchesToRoot, splitAbove } from './upward-searches.ts';

/**
 * One thing that a run read from the disk: the kind of read, the path relative to the base folder, and a digest of
 * the result.
 */
export type Observation = [question: Question, path: string, digest: string];

/** `name` is one name in a folder's listing, and `above` a name in a folder and in all the folders above it. */
export type Question = 'list' | 'name' | 'real' | 'probe' | 'above' | 'text' | 'bytes';

/** Thousands of small values are slow to store and to read, and one text is not. */
export function packObservations(all: Observation[]): string {
  // A plugin may watch a virtual id. No disk has a path with a NUL, so that answer cannot change.
  return all.map((each) => (each[1].includes('\0') ? '' : `${each.join('\0')}\0`)).join('');
}

export function* unpackObservations(packed: string): Generator<Observation> {
  let at = 0;
  const next = (): string => packed.slice(at, (at = packed.indexOf('\0', at) + 1) - 1);
  while (at < packed.length) yield [next() as Question, next(), next()];
}

/** The view of the disk that answers the questions. */
interface View {
  realFolder: (folder: string) => string;
  list: (folder: string) => ReadonlyMap<string, EntryKind>;
  /** All that looking a name up can tell. */
  lookUp: (entry: string) => string;
  /** A file's name, with that of the variant that is read in its place. Nothing, if it is itself a variant. */
  describe: (folder: string, name: string) => string | undefined;
  probe: (entry: string) => EntryKind | undefined;
  text: (file: string) => string;
  isConfined: () => boolean;
}

// A component's folder is quicker to compare than to hash.
const LONGEST_PLAIN_LISTING = 120;

/** What a run has asked of the disk, so that a later build can check whether the answers still hold. */
export class Observations {
  readonly #disk: KnownDisk;
  readonly #view: View;
  readonly #asked: Record<Question, Set<string>> = {
    list: new Set(),
    name: new Set(),
    real: new Set(),
    probe: new Set(),
    above: new Set(),
    text: new Set(),
    bytes: new Set(),
  };
  #isChecking = false;

  constructor(disk: KnownDisk, view: View) {
    this.#disk = disk;
    this.#view = view;
  }

  add(question: Question, entry: string): void {
    if (!this.#isChecking) this.#asked[question].add(entry);
  }

  has(question: Question, entry: string): boolean {
    return this.#asked[question].has(entry);
  }

  /** Every read so far. Listings leave out `node_modules`, the folders in `unseen`, and other pivots' variants. */
  list(base: string, unseen: ReadonlySet<string>): Observation[] {
    const searches = searchesToRoot(this.#asked.probe, base, (entry) => Boolean(this.#view.probe(entry)));
    const searched = new Set(searches.flat());
    const probe = [...this.#asked.probe].filter((entry) => !searched.has(entry));
    const above = searches.flatMap((entries) => entries.slice(0, 1));
    // Listings come first, since they decide which variant of a file is read.
    const asked = Object.entries({ ...this.#asked, probe, above }).flatMap(([question, paths]) =>
      Array.from(paths, (entry) => [question as Question, entry] as const),
    );
    return asked
      .filter(([question, entry]) => !this.#followsFromListing(question, entry, unseen))
      .map(([question, entry]) => [
        question,
        portablePath(base, entry),
        this.#digest(question, entry, base, unseen),
      ]);
  }

  /** The digest that an observation would have now. The reads that this takes are not recorded. */
  digestNow(question: Question, entry: string, base: string, unseen: ReadonlySet<string>): string {
    this.#isChecking = true;
    try {
      return this.#digest(question, entry, base, unseen);
    } finally {
      this.#isChecking = false;
    }
  }

  /** Whether the answer cannot change unless the digest of a listing does, which spares a later build the question. */
  #followsFromListing(question: Question, entry: string, unseen: ReadonlySet<string>): boolean {
    if ((question !== 'real' && question !== 'probe') || this.#view.isConfined()) return false;
    const folder = path.dirname(entry);
    if (!this.#asked.list.has(folder) || isRoot(folder) || isUnseen(entry, unseen)) return false;
    return question === 'real' ? this.#disk.isRealFolder(entry) : this.#disk.isAbsent(entry);
  }

  #digest(question: Question, entry: string, base: string, unseen: ReadonlySet<string>): string {
    const view = this.#view;
    if (question === 'real')
      return view.realFolder(entry) === entry ? '' : portablePath(base, view.realFolder(entry));
    // Mark the probes in the disk's root. If the project moves deeper, the mark changes, since a search upwards then
    // has more folders to try.
    if (question === 'probe') return `${view.probe(entry) ?? ''}${isRoot(path.dirname(entry)) ? '/' : ''}`;
    if (question === 'text') return unlessThrown(() => hash('sha256', view.text(entry), 'base64')) ?? '';
    if (question === 'name') return view.lookUp(entry);
    if (question === 'above') {
      const [start, name] = splitAbove(entry, base);
      return [...upwardsFrom(start)].some((folder) => view.probe(path.join(folder, name))) ? '' : name;
    }
    if (question === 'list') return this.#listing(entry, unseen, view.describe);
    return statKind(entry) === 'file'
      ? hash('sha256', readBytes(entry), 'base64')
      : `${statKind(entry) ?? ''}${this.#listing(entry, unseen, (_, name) => name)}`;
  }

  #listing(entry: string, unseen: ReadonlySet<string>, describe: View['describe']): string {
    const prefix = entry.endsWith(path.sep) ? entry : entry + path.sep;
    const names: string[] = [];
    this.#view.list(entry).forEach((kind, name) => {
      const file = kind === 'file' ? describe(entry, name) : undefined;
      if (file !== undefined) names.push(`file ${file}`);
      else if (kind === 'folder' && !isUnseen(prefix + name, unseen))
        names.push(`${this.#disk.isRealFolder(prefix + name) ? 'folder' : 'link'} ${name}`);
    });
    const listing = names.toSorted().join('/');
    return listing.length > LONGEST_PLAIN_LISTING ? hash('sha256', listing, 'base64') : listing;
  }
}

function isRoot(folder: string): boolean {
  return folder === path.dirname(folder);
}

function isUnseen(folder: string, unseen: ReadonlySet<string>): boolean {
  return path.basename(folder) === 'node_modules' || unseen.has(folder);
}

export function unlessThrown(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
