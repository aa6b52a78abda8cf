/** Some code, and where one name is mentioned in it. */
export interface Mentions {
  code: string;
  offsets: readonly number[];
}

const MOST_COMPARED = 300;

/**
 * For each mention in `part`, the index of the same mention in `whole`. The steps of a build drop mentions and edit
 * the code around them, mostly with no source map. They keep the order, so the text on both sides tells which is which.
 */
export function sameMentions(part: Mentions, whole: Mentions): number[] {
  const dropped = whole.offsets.length - part.offsets.length;
  let next = 0;
  return part.offsets.map((offset, index) => {
    // Those that follow need their counterparts too. If a step has added mentions, any may be the one.
    const [first, last] = dropped < 0 ? [0, whole.offsets.length - 1] : [next, index + dropped];
    let best = { index: first, likeness: -1 };
    for (let candidate = first; first < last && candidate <= last; candidate++) {
      const other = whole.offsets[candidate] ?? 0;
      const likeness =
        commonLength(part.code, offset, whole.code, other, 1) +
        commonLength(part.code, offset, whole.code, other, -1);
      if (likeness > best.likeness) best = { index: candidate, likeness };
      if (likeness === 2 * MOST_COMPARED) break;
    }
    next = best.index + 1;
    return best.index;
  });
}

/** How far two texts agree from these offsets in one direction, white space aside. */
function commonLength(a: string, fromA: number, b: string, fromB: number, step: 1 | -1): number {
  let length = 0;
  for (let [i, j] = [fromA, fromB]; length < MOST_COMPARED; i += step, j += step, length++) {
    while (a.charCodeAt(i) <= 32) i += step;
    while (b.charCodeAt(j) <= 32) j += step;
    if (a.charCodeAt(i) !== b.charCodeAt(j)) break;
  }
  return length;
}
