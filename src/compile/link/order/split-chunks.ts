import type { Edges } from './graph.ts';
import type { Inversion } from './inversions.ts';

/** Chunks as lists of modules, each in the order in which it runs them. */
export type Layout = string[][];

/** A head whose modules run in the wrong order. */
export interface Misordered {
  /** What the language runs, without what has run before. */
  expected: string[];
  hasRun: ReadonlySet<string>;
  inversions: Inversion[];
}

export interface Facts {
  importsOf: Edges;
  cycleOf: (id: string) => string;
  isSensitive: (id: string) => boolean;
}

/**
 * From few new chunks to many:
 * - `late` ends a chunk after a module that ran too late, where something else has to run next;
 * - `between` cuts every chunk on the way to an inversion, wherever something else has to run next;
 * - `alone` gives each module on that way a chunk of its own, which leaves the order to the language.
 */
export type Cut = 'late' | 'between' | 'alone';

/**
 * Each head numbers the pieces of a chunk, and modules stay together if all heads agree. A module's number is never
 * below that of a module which it imports, and a cycle has one number. So the new chunks form no cycle.
 */
export function splitChunks(layout: Layout, heads: Misordered[], cut: Cut, facts: Facts): Layout {
  const numberings = heads.map((head) => numberPieces(layout, head, cut, facts));
  return layout.flatMap((chunk) => {
    const pieces = new Map<string, string[]>();
    const relevant = numberings.flatMap((numbering) => numbering.get(chunk) ?? []);
    for (const id of chunk) {
      const key = relevant.map((numberOf) => numberOf(id)).join();
      (pieces.get(key) ?? pieces.set(key, []).get(key))?.push(id);
    }
    return [...pieces.values()];
  });
}

interface Piece {
  number: number;
  hasLate: boolean;
  /** The highest index in the chunk of a sensitive module in it. */
  highest: number;
  /** How many sensitive modules had run when it last grew. */
  sensitiveCount: number;
}

function numberPieces(
  layout: Layout,
  { expected, hasRun, inversions }: Misordered,
  cut: Cut,
  { importsOf, cycleOf, isSensitive }: Facts,
): Map<string[], (id: string) => number> {
  const homes = new Map(layout.flatMap((chunk) => chunk.map((id, index) => [id, { chunk, index }])));
  const late = new Set(inversions.map((each) => each.late));
  const onTheWay = new Set(inversions.flatMap((each) => [each.late, each.early]).map(cycleOf));
  for (const id of expected)
    if (importsOf(id).some((each) => onTheWay.has(cycleOf(each)))) onTheWay.add(cycleOf(id));

  const toCut = new Set(
    expected
      .filter((id) => (cut === 'late' ? late.has(id) : onTheWay.has(cycleOf(id))))
      .map((id) => homes.get(id)?.chunk),
  );
  const pieces = new Map<string[], Piece>();
  const numbers = new Map<string[], Map<string, number>>();
  let sensitiveCount = 0;
  for (const [place, id] of expected.entries()) {
    const { chunk, index = 0 } = homes.get(id) ?? {};
    const before = sensitiveCount;
    sensitiveCount += Number(isSensitive(id));
    if (!chunk || !toCut.has(chunk)) continue;

    const last = pieces.get(chunk);
    const isBroken = last && (last.sensitiveCount < before || (isSensitive(id) && index < last.highest));
    const piece =
      last && !(isBroken && (cut !== 'late' || last.hasLate))
        ? last
        : { number: place, hasLate: false, highest: -1, sensitiveCount };
    pieces.set(chunk, {
      number: piece.number,
      hasLate: piece.hasLate || late.has(id),
      highest: isSensitive(id) ? Math.max(piece.highest, index) : piece.highest,
      sensitiveCount,
    });
    const number = cut !== 'alone' ? piece.number : onTheWay.has(cycleOf(id)) ? place : -1;
    (numbers.get(chunk) ?? numbers.set(chunk, new Map()).get(chunk))?.set(cycleOf(id), number);
  }
  return new Map(
    [...numbers].map(([chunk, ofCycle]) => [
      chunk,
      (id) => ofCycle.get(cycleOf(id)) ?? (hasRun.has(id) ? -2 : Infinity),
    ]),
  );
}
