import type { CacheStore } from '../../cache/cache-store.ts';
import type { TransformSettings } from '../../lwc/transform/job.ts';
import { Transformer } from '../../lwc/transform/transformer.ts';

const MILLISECONDS_BEFORE_STORING = 500;

/** LWC's compilers, with their threads and their results, for as long as the project runs under one config. */
export class Compilers {
  readonly #bySettings = new Map<string, Transformer>();
  readonly #workers: number | undefined;
  readonly #cache: CacheStore | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(workers: number | undefined, cache: CacheStore | undefined) {
    this.#workers = workers;
    this.#cache = cache;
  }

  readonly transformerFor = (settings: TransformSettings): Transformer => {
    const key = JSON.stringify(settings);
    const transformer =
      this.#bySettings.get(key) ??
      new Transformer(settings, { workers: this.#workers, known: undefined, cache: this.#cache });
    this.#bySettings.set(key, transformer);
    return transformer;
  };

  /** Something has been compiled. It goes into the cache at the next pause, since a server is often ended by force. */
  storeSoon(): void {
    clearTimeout(this.#timer);
    const store = (): void => this.#bySettings.forEach((transformer) => transformer.pause());
    this.#timer = setTimeout(store, MILLISECONDS_BEFORE_STORING).unref();
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await Promise.all(Array.from(this.#bySettings.values(), (transformer) => transformer.close()));
    this.#cache?.prune();
  }
}
