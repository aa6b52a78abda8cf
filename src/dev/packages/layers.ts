import { markerFiller } from '../../compile/link/fill-markers.ts';
import { polyfillTest } from '../../compile/link/node-globals.ts';
import type { Run } from '../../compile/link/run.ts';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { shortHash } from '../../memo/hash.ts';
import { remember } from '../../memo/remember.ts';
import type { Served } from '../modules/served.ts';
import {
  bundleLayer,
  type LayerRequest,
  type LayerSetup,
  type StoredLayer,
  unpackId,
} from './bundle-layer.ts';
import { stubOf, withExports } from './exposing.ts';

export interface Chunk {
  code: string;
  /** The URLs of the chunks that it imports. */
  chunks: string[];
  /** The ids of the project's modules that it imports. */
  needs: string[];
}

/** A module of a package, as the project's modules import it. Its body exports it from a chunk. */
export interface Facade extends Served {
  chunk?: string;
}

export interface LayersSetup extends LayerSetup, Pick<LayerRequest, 'inputs' | 'projectDir' | 'unseen'> {
  newRun: () => Run;
  /** The modules of packages that these modules of the project lead to. */
  packagesBehind: (ids: string[]) => Promise<string[]>;
  /** Of a run's diagnostics, those that the user is to see. */
  shown: (run: Run) => Diagnostic[];
}

/**
 * Installed packages and CommonJS files, bundled in layers. The first holds what the page needs at once. What a dynamic
 * import or an edit needs later goes into a further layer, which takes from the earlier ones what they already hold.
 * So nothing is bundled before it is needed, no page has to reload for it, and no module runs twice.
 */
export class Layers {
  readonly chunks = new Map<string, Chunk>();
  readonly #setup: LayersSetup;
  readonly #facades = new Map<string, Facade>();
  readonly #stubs = new Map<string, string>();
  readonly #waiting = new Set<string>();
  #bundling: Promise<unknown> = Promise.resolve();
  #last = '';

  constructor(setup: LayersSetup) {
    this.#setup = setup;
  }

  /** Those that are asked for while a layer is being bundled share the next. One that has failed is tried again. */
  async facadesOf(ids: string[]): Promise<Facade[]> {
    const missing = ids.filter((id) => this.#facades.get(id)?.body === undefined);
    if (missing.length > 0) {
      for (const id of missing) this.#waiting.add(id);
      const turn = this.#bundling.then(() => this.#bundleWaiting());
      this.#bundling = turn.catch(() => {});
      await turn;
    }
    return ids.map((id) => this.#facades.get(id) ?? { diagnostics: [], imports: [], needs: [] });
  }

  async #bundleWaiting(): Promise<void> {
    const { newRun, packagesBehind, projectDir, shown } = this.#setup;
    let entries = [...this.#waiting].filter((id) => this.#facades.get(id)?.body === undefined).toSorted();
    this.#waiting.clear();

    while (entries.length > 0) {
      const run = newRun();
      const name = shortHash(this.#last, ...entries.map((id) => this.#setup.addresses.urlOf(id)));
      const inputs = [this.#setup.inputs, [...this.#stubs.values()].toSorted()];
      const layer = await bundleLayer(
        run,
        { ...this.#setup, name, entries, inputs, stubs: this.#stubs },
        this.#setup,
      );
      if (!layer) {
        for (const id of entries) this.#facades.set(id, { diagnostics: shown(run), imports: [], needs: [] });
        return;
      }
      // A package may import a module of the project that imports from this layer in turn. What that needs
      // must be an entry too. Else it might share a chunk with the first module, and not have run in time.
      const held = new Set(layer.exposed.map(([id]) => unpackId(id, projectDir)));
      const behind = await packagesBehind(
        layer.chunks.flatMap(({ needs }) => needs.map((id) => unpackId(id, projectDir))),
      );
      const more = behind.filter((id) => held.has(id) && !entries.includes(id));
      if (more.length === 0) {
        this.#last = name;
        return this.#add(layer, entries, run);
      }
      entries = [...entries, ...more].toSorted();
    }
  }

  #add(layer: StoredLayer, entries: string[], run: Run): void {
    const { addresses, projectDir, shown } = this.#setup;
    const unpack = (id: string): string => unpackId(id, projectDir);
    const exposed = new Map(layer.exposed.map(([id, each]) => [each.key, { id: unpack(id), each }]));
    const names = new Set(layer.chunks.map(({ fileName }) => fileName));
    const chunkUrls = (name: string): string[] =>
      names.has(name) ? [addresses.chunkUrlOf(name)] : this.chunks.has(name) ? [name] : [];

    for (const { fileName, code: rendered, imports, needs } of layer.chunks) {
      const url = addresses.chunkUrlOf(fileName);
      const filled = markerFiller(
        { code: rendered, map: undefined },
        run.modules.provided,
        (text) => text,
      )(0);
      const { code, keys } = withExports(filled, layer.marker);
      this.chunks.set(url, { code, chunks: imports.flatMap(chunkUrls), needs: needs.map(unpack) });
      for (const { id, each } of keys.flatMap((key) => exposed.get(key) ?? []))
        this.#stubs.set(id, stubOf(each, url));
    }

    const tests = Array.from(exposed.values(), ({ id }) => polyfillTest(id, run.sources));
    const shared = {
      diagnostics: shown(run),
      // This also hands the URLs out, which a layer from the cache has not done yet.
      imports: layer.chunks
        .flatMap(({ needs, lazy }) => [...needs, ...lazy])
        .map(unpack)
        .map(addresses.urlOf),
      needs: [],
      isPolyfillOf: remember((name: string) => tests.some((test) => test(name))),
    };
    for (const [index, { fileName, exports }] of layer.entries.entries()) {
      const chunk = addresses.chunkUrlOf(fileName);
      this.#facades.set(entries[index] ?? '', { ...shared, chunk, body: facadeCode(chunk, exports) });
    }
  }
}

/** The chunk itself exports more than the module does. Rollup lists `export * from 'a'` as `*a`. */
function facadeCode(chunkUrl: string, exports: string[]): string {
  const names = exports.filter((name) => !name.startsWith('*')).map((name) => JSON.stringify(name));
  const stars = exports
    .filter((name) => name.startsWith('*'))
    .map((name) => `export * from ${JSON.stringify(name.slice(1))};\n`);
  return `export { ${names.join(', ')} } from ${JSON.stringify(chunkUrl)};\n${stars.join('')}`;
}
