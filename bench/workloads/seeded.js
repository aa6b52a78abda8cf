/** A small linear congruential generator: the same seed gives the same project everywhere. */
export function seeded(seed) {
  let state = seed;
  return (below) =>
    Math.floor(((state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32) * below);
}
