import { type EffectLevel, Effects } from '../../../syntax/effects.ts';

/** How much a module's place in the order matters. */
export interface Sensitivity {
  /** What is at stake if it runs late. */
  level: EffectLevel;
  /** It must not overtake a module of this level or above. Nothing, if it may overtake any. */
  waitsFor: EffectLevel | undefined;
}

/** `early` has run before `late`, although the language runs it after. */
export interface Inversion {
  late: string;
  early: string;
}

/** The lowest level of another module with which the order can be told. Two modules that only read cannot tell it. */
const WAITS_FOR = [
  undefined,
  Effects.writes,
  Effects.calls,
  Effects.reads,
  Effects.uses,
  Effects.uses,
] as const;

export function sensitivityAt(level: EffectLevel): Sensitivity {
  return { level, waitsFor: WAITS_FOR[level] };
}

/** For each module that runs too late, the one that is furthest ahead of it. Only modules out of place are judged. */
export function inversionsIn(
  actual: string[],
  expected: string[],
  sensitivityOf: (id: string) => Sensitivity,
): Inversion[] {
  const places = new Map(expected.map((id, place) => [id, place]));
  const ran = actual.flatMap((id) => (places.has(id) ? [{ id, place: places.get(id) ?? 0 }] : []));
  const lowestAfter = ran.map(() => Infinity);
  for (let index = ran.length - 1; index > 0; index--)
    lowestAfter[index - 1] = Math.min(lowestAfter[index] ?? Infinity, ran[index]?.place ?? Infinity);

  const inversions: Inversion[] = [];
  const furthest = new Map<EffectLevel, { id: string; place: number }>();
  for (const [index, { id, place }] of ran.entries()) {
    const [early] = [...furthest]
      .filter(([waitsFor, other]) => other.place > place && sensitivityOf(id).level >= waitsFor)
      .map(([, other]) => other)
      .toSorted((a, b) => b.place - a.place);
    if (early) inversions.push({ late: id, early: early.id });

    const waitsFor = place > (lowestAfter[index] ?? Infinity) ? sensitivityOf(id).waitsFor : undefined;
    if (waitsFor && place > (furthest.get(waitsFor)?.place ?? -1)) furthest.set(waitsFor, { id, place });
  }
  return inversions;
}
