import type { RenderedChunk } from 'rollup';
import { remember } from '../../../memo/remember.ts';

export type Edges = (id: string) => readonly string[];

/** The order in which a browser runs these modules and their imports. Those that it has `seen` do not run again. */
export function runOrder(heads: Iterable<string>, importsOf: Edges, seen = new Set<string>()): string[] {
  const order: string[] = [];
  const pending = [...heads].toReversed().map((id) => ({ id, isReady: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.isReady) order.push(next.id);
    if (seen.has(next.id)) continue;
    seen.add(next.id);
    pending.push({ id: next.id, isReady: true });
    for (const id of importsOf(next.id).toReversed()) if (!seen.has(id)) pending.push({ id, isReady: false });
  }
  return order;
}

/** Each module's cycle, as the id of one member. A module that is in no cycle stands for itself. */
export function cyclesOf(heads: Iterable<string>, importsOf: Edges): Map<string, string> {
  const order = runOrder(heads, importsOf);
  const importers = new Map(order.map((id): [string, string[]] => [id, []]));
  for (const id of order) for (const imported of importsOf(id)) importers.get(imported)?.push(id);
  // In this order, a module's importers that no cycle has taken yet are those that it imports in turn.
  const taken = new Set<string>();
  return new Map(
    order
      .toReversed()
      .flatMap((id) =>
        runOrder([id], (each) => importers.get(each) ?? [], taken).map((member) => [member, id]),
      ),
  );
}

/** The order in which the bundle runs modules and externals, when one of its chunks is loaded. */
export function bundledOrder(start: string, chunks: Record<string, RenderedChunk>): string[] {
  const chunkOf = (name: string): RenderedChunk | undefined =>
    Object.hasOwn(chunks, name) ? chunks[name] : undefined;
  return runOrder([start], (name) => chunkOf(name)?.imports ?? []).flatMap(
    (name) => chunkOf(name)?.moduleIds ?? name,
  );
}

/** A module at which loading starts: an entry, or the target of a dynamic import. */
export interface Head {
  id: string;
  /** The modules that have run by then, whichever way it is reached. */
  hasRun: ReadonlySet<string>;
}

/** `lazyImportersOf` is empty for a module that can be loaded with nothing before it. */
export function headsOf(ids: string[], importsOf: Edges, lazyImportersOf: Edges): Head[] {
  const closures = ids.map((id) => ({ id, modules: new Set(runOrder([id], importsOf)) }));
  const hasRun = new Map(
    ids.flatMap((id) => (lazyImportersOf(id).length === 0 ? [[id, new Set<string>()]] : [])),
  );

  // A head has no set until some way to it is known. Each further way can only make the set smaller.
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    const ranWith = remember((importer: string) => {
      const [first, ...others] = closures.filter(
        ({ id, modules }) => hasRun.has(id) && modules.has(importer),
      );
      const candidates = first && [...(hasRun.get(first.id) ?? []), ...first.modules];
      const isInAll = (module: string): boolean =>
        others.every(({ id, modules }) => modules.has(module) || hasRun.get(id)?.has(module));
      return candidates && new Set(candidates.filter(isInAll));
    });
    for (const id of ids) {
      const [first, ...others] = lazyImportersOf(id).flatMap((importer) => ranWith(importer) ?? []);
      const common =
        first && others[0]
          ? new Set([...first].filter((each) => others.every((set) => set.has(each))))
          : first;
      if (!common || common.size === hasRun.get(id)?.size) continue;
      hasRun.set(id, common);
      isSettled = false;
    }
  }
  return ids.map((id) => ({ id, hasRun: hasRun.get(id) ?? new Set() }));
}
