import { isBuiltin } from 'node:module';
import type { GetModuleInfo, RenderedChunk } from 'rollup';
import { isInstalled } from '../../../files/paths.ts';
import { once, remember } from '../../../memo/remember.ts';
import { type EffectLevel, Effects, effectsOf } from '../../../syntax/effects.ts';
import { isEngineSpecifier } from '../../../syntax/plain-classes.ts';
import { bundledOrder, cyclesOf, type Edges, type Head, headsOf, runOrder } from './graph.ts';
import { type Inversion, inversionsIn, sensitivityAt, type Sensitivity } from './inversions.ts';
import type { Facts, Misordered } from './split-chunks.ts';

export type Chunks = Record<string, RenderedChunk>;

/**
 * Large packages are full of modules that compute their exports in ways too involved to follow. Taken at their worst, they
 * would double an application's chunks. So such a module counts one level lower, unless it patches a global.
 */
const IN_PACKAGE = new Map<EffectLevel, EffectLevel>([
  [Effects.calls, Effects.reads],
  [Effects.writes, Effects.calls],
]);

export interface OrderSetup {
  /** Whether a module holds no code of its author's: a template or a stylesheet. */
  isMarkup: (id: string) => boolean;
  /** In an application, an entry that other modules import is only a chunk. In a library, users load any entry. */
  isApplication: boolean;
  /** Whether a module stands for running a CommonJS file. */
  isCommonJs: (id: string) => boolean;
}

/** The order in which modules really run when the chunk `start` is loaded. */
export type ActualOrder = (start: string, chunks: Chunks, expected: string[]) => string[];

/** Compares the order in which chunks run modules with the language's. */
export class OrderCheck implements Facts {
  readonly #infoOf: GetModuleInfo;
  readonly #setup: OrderSetup;
  readonly #heads: Head[];

  /** `chunks` only tell which modules are loaded by themselves, which is the same however they are split. */
  constructor(infoOf: GetModuleInfo, chunks: Chunks, setup: OrderSetup) {
    this.#infoOf = infoOf;
    this.#setup = setup;
    const all = Object.values(chunks);
    const lazyImportersOf = remember((id: string) => {
      const { isEntry, dynamicImporters = [] } = infoOf(id) ?? {};
      return isEntry && !setup.isApplication ? [] : dynamicImporters;
    });
    const entries = all
      .flatMap(({ isEntry, facadeModuleId }) => (isEntry && facadeModuleId) || [])
      .filter((id) => !setup.isApplication || infoOf(id)?.importers.length === 0);
    const lazy = all.flatMap(({ isDynamicEntry, moduleIds }) =>
      isDynamicEntry ? moduleIds.filter((id) => lazyImportersOf(id).length > 0) : [],
    );
    this.#heads = headsOf([...new Set([...entries, ...lazy])], this.importsOf, lazyImportersOf);
  }

  readonly importsOf: Edges = remember((id: string) => this.#infoOf(id)?.importedIds ?? []);

  readonly cycleOf = (id: string): string => this.#cycles().get(id) ?? id;

  readonly isSensitive = (id: string): boolean => this.#sensitivityOf(id).waitsFor !== undefined;

  /** With `isOneFile`, the lazy modules are part of the entry's chunk. */
  misordered(chunks: Chunks, isOneFile: boolean, actualOrder: ActualOrder = bundledOrder): Misordered[] {
    const all = Object.values(chunks);
    const fileOf = new Map([
      ...all.flatMap(({ moduleIds, fileName }) => moduleIds.map((id) => [id, fileName] as const)),
      ...all.map(({ facadeModuleId, fileName }) => [facadeModuleId, fileName] as const),
    ]);
    const heads = this.#heads.filter(({ id }) => !isOneFile || this.#infoOf(id)?.isEntry);
    return heads.flatMap(({ id, hasRun }) => {
      const expected = runOrder([id], this.importsOf, new Set(hasRun));
      const inversions = inversionsIn(
        actualOrder(fileOf.get(id) ?? '', chunks, expected),
        expected,
        this.#sensitivityOf,
      );
      return inversions.length > 0 ? [{ expected, hasRun, inversions }] : [];
    });
  }

  /** A cycle stays in one chunk, so nothing can be made to run between its modules. */
  isInCycle({ late, early }: Inversion, expected: string[]): boolean {
    return expected.indexOf(early) <= expected.findLastIndex((id) => this.cycleOf(id) === this.cycleOf(late));
  }

  /** Rollup skips an import of a module with no effects if nothing is taken from it, so the module runs when it is first used. */
  isPutOff({ late }: Inversion): boolean {
    return this.#sensitivityOf(late).level <= Effects.reads;
  }

  /** The lazy modules with effects in a bundle of one file, which run with the rest. Each comes with its lazy importer. */
  eager({ facadeModuleId, moduleIds }: RenderedChunk): { lazy: string; importer: string }[] {
    const seen = new Set<string>();
    const rendered = new Set(moduleIds);
    runOrder([facadeModuleId ?? ''], this.importsOf, seen);
    const found: { lazy: string; importer: string }[] = [];
    // The set grows with each lazy module that the loop finds.
    for (const importer of seen) {
      const targets = rendered.has(importer) ? (this.#infoOf(importer)?.dynamicallyImportedIds ?? []) : [];
      for (const lazy of runOrder(targets, this.importsOf, seen))
        if (rendered.has(lazy) && this.#sensitivityOf(lazy).level >= Effects.writes)
          found.push({ lazy, importer });
    }
    return found;
  }

  readonly #cycles = once(() =>
    cyclesOf(
      this.#heads.map(({ id }) => id),
      this.importsOf,
    ),
  );

  readonly #sensitivityOf = remember((id: string): Sensitivity => {
    const { isExternal, moduleSideEffects, code, exports } = this.#infoOf(id) ?? {};
    const isInert = isExternal
      ? isEngineSpecifier(id) || isBuiltin(id)
      : this.#setup.isMarkup(id) || id.endsWith('.json');
    if (isInert) return sensitivityAt(Effects.none);
    // An external module may be a polyfill, or need one. But few depend on a value that another module computes.
    if (isExternal) return { level: Effects.calls, waitsFor: Effects.writes };
    // Its package says that it changes nothing, but it may still need a polyfill.
    if (moduleSideEffects === false) return { level: Effects.none, waitsFor: Effects.writes };
    if (this.#setup.isCommonJs(id)) return sensitivityAt(Effects.writes);
    const level = effectsOf(code ?? '');
    return sensitivityAt(exports?.length && isInstalled(id) ? (IN_PACKAGE.get(level) ?? level) : level);
  });
}
