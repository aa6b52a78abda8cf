import { seeded } from '../../bench/workloads/seeded.js';

/** Seeded choices for property tests. */
export function chooser(seed) {
  const below = seeded(seed);
  const pick = (list) => list[below(list.length)];
  return {
    pick,
    some: (list) => list.filter(() => below(2)),
    text: (pieces, most) => Array.from({ length: 1 + below(most) }, () => pick(pieces)).join(''),
  };
}
