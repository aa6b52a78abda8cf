import type { OutputChunk, OutputOptions, Plugin, PluginContext } from 'rollup';
import type { Compilation } from '../compile/compilation.ts';
import { ENGINE_SPECIFIERS } from './engine-chunks.ts';

const IMPORT_FOR_EFFECT = /(?:^|;)\s*import\s*['"](.+?)['"]/gm;

/**
 * A chunk's imports all run before its own code. So `import './setup'; import './shared'` would run in the
 * wrong order once `shared` is in another chunk. This finds such set-up modules, for chunks of their own.
 */
export class RunOrder {
  readonly #compilation: Compilation;
  readonly #setUp = new Set<string>();
  readonly #imports = new Map<string, readonly string[]>();

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
  }

  plugin(): Plugin {
    const survey = (context: PluginContext): Promise<void> => this.#survey(context);
    return {
      name: 'quayside:run-order',
      async buildEnd(error) {
        if (!error) await survey(this);
      },
    };
  }

  /** The options to render again with, if these chunks would run a set-up module too late. */
  correction(chunks: OutputChunk[]): OutputOptions | undefined {
    const groups = new Map<string, string>();
    const entries = chunks.filter(({ isEntry }) => isEntry);
    // With one entry, its modules have all run before any lazy chunk does.
    const hasRun = new Set(entries.length === 1 ? entries[0]?.moduleIds : []);
    const rendered = new Set(
      chunks
        .flatMap(({ moduleIds, imports }) => [...moduleIds, ...imports])
        .filter((id) => !ENGINE_SPECIFIERS.includes(id)),
    );
    for (const chunk of this.#setUp.size > 0 ? chunks : []) {
      const own = new Set(chunk.moduleIds);
      const order = this.#orderFrom([chunk.facadeModuleId ?? [], chunk.moduleIds.toReversed()].flat());
      const lastForeign = order.findLastIndex((id) => rendered.has(id) && !own.has(id) && !hasRun.has(id));
      for (const id of order
        .slice(0, Math.max(lastForeign, 0))
        .filter((each) => own.has(each) && this.#setUp.has(each))) {
        const needed = this.#orderFrom([id]).filter((each) => own.has(each) && !groups.has(each));
        // A module that imports its own importer cannot leave it.
        if (needed.includes(order.at(-1) ?? '')) continue;
        const name = `set-up-${new Set(groups.values()).size}`;
        for (const each of needed) groups.set(each, name);
      }
    }
    return groups.size > 0
      ? { manualChunks: (id) => groups.get(id), onlyExplicitManualChunks: true }
      : undefined;
  }

  async #survey(context: PluginContext): Promise<void> {
    for (const id of context.getModuleIds()) {
      const source = /\.[cm]?[jt]s$/.test(id) ? this.#compilation.sourceOf(id) : undefined;
      for (const [, specifier = ''] of source?.matchAll(IMPORT_FOR_EFFECT) ?? []) {
        const resolved =
          this.#compilation.findImport(id, specifier) && (await context.resolve(specifier, id));
        if (resolved && !resolved.external) this.#setUp.add(resolved.id);
      }
    }
    for (const id of this.#setUp.size > 0 ? context.getModuleIds() : [])
      this.#imports.set(id, context.getModuleInfo(id)?.importedIds ?? []);
  }

  /** The order in which a browser would run these modules and their imports, if nothing were bundled. */
  #orderFrom(heads: string[]): string[] {
    const order: string[] = [];
    const seen = new Set<string>();
    const pending = heads.toReversed().map((id) => ({ id, isReady: false }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next.isReady) order.push(next.id);
      if (seen.has(next.id)) continue;
      seen.add(next.id);
      pending.push({ id: next.id, isReady: true });
      for (const id of this.#imports.get(next.id)?.toReversed() ?? [])
        if (!seen.has(id)) pending.push({ id, isReady: false });
    }
    return order;
  }
}
