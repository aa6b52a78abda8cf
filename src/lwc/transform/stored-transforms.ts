import { hash } from 'node:crypto';
import path from 'node:path';
import type { CacheStore } from '../../cache/cache-store.ts';
import { once } from '../../memo/remember.ts';
import type { Transformed, TransformJob, TransformSettings } from './job.ts';

// Results that this build did not use are kept for a while, since edits get undone and branches switched back.
const FEWEST_SPARE_RESULTS = 2_000;

/** Compiled files from earlier builds, by content. They are one cache entry, because thousands of small files are slow. */
export class StoredTransforms {
  readonly #cache: CacheStore;
  readonly #inputs: string[];
  readonly #stored = once(() => new Map(this.#cache.read<[string, Transformed][]>(this.#inputs)));
  /** The latest result for each file, with its key. */
  readonly #used = new Map<string, [string, Transformed]>();
  #hasNews = false;

  constructor(cache: CacheStore, settings: TransformSettings) {
    const { identity, options, sourcemap, hasOwnApiVersions, findsClosedParts } = settings;
    this.#cache = cache;
    this.#inputs = [
      'transforms',
      JSON.stringify([identity, options, sourcemap, hasOwnApiVersions, findsClosedParts]),
    ];
  }

  hasAny(): boolean {
    return this.#stored().size > 0;
  }

  async through(job: TransformJob, compile: () => Promise<Transformed>): Promise<Transformed> {
    const { kind, file, namespace, name, scoped, apiVersion, plainImports, source, filename } = job;
    const key = hash(
      'sha256',
      JSON.stringify([kind, path.basename(file), namespace, name, scoped, apiVersion, plainImports]) + source,
      'base64',
    );
    const stored = this.#stored().get(key);
    const result = stored ?? (await compile());
    if (result.code === undefined) return result;
    this.#hasNews ||= !stored;
    this.#used.set(`${scoped} ${plainImports?.length} ${filename}`, [key, result]);
    // A stored warning names the file as it was called then, in whichever checkout.
    return result.diagnostics.length > 0
      ? { ...result, diagnostics: result.diagnostics.map((diagnostic) => ({ ...diagnostic, filename })) }
      : result;
  }

  save(): void {
    if (!this.#hasNews) return;
    this.#hasNews = false;
    const used = new Map(this.#used.values());
    const spare = [...this.#stored()]
      .filter(([key]) => !used.has(key))
      .slice(0, Math.max(used.size, FEWEST_SPARE_RESULTS));
    this.#cache.write(this.#inputs, [...used, ...spare]);
  }
}
