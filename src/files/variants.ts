import { canonicalLocale, localeChain } from '../locales/locale.ts';

const CONDITION = /\.(\w+)-([\w-]+)(?=\.)/g;

/**
 * Chooses among files such as `card.html` and `card.formFactor-Small.html` for one pivot, and remembers
 * which dimensions mattered. Two pivots that agree on those see the same files.
 */
export class Variants {
  readonly consulted = new Set<string>();
  readonly #pivot: Readonly<Record<string, string>>;

  constructor(pivot: Readonly<Record<string, string>>) {
    this.#pivot = pivot;
  }

  /** For each plain name that has a fitting variant among `names`, the one that fits best. */
  choose(names: Iterable<string>): Map<string, string> {
    const best = new Map<string, { name: string; rank: number[] }>();
    for (const name of names) {
      const conditions = name.includes('-')
        ? [...name.matchAll(CONDITION)].filter(([, key = '']) => Object.hasOwn(this.#pivot, key))
        : [];
      const rank =
        conditions.length > 0
          ? this.#rank(new Map(conditions.map(([, key = '', value = '']) => [key, value])))
          : undefined;
      if (!rank) continue;
      const plain = conditions.reduce((rest, [text]) => rest.replace(text, ''), name);
      const rival = best.get(plain)?.rank;
      const lead = rival && rank.map((score, index) => score - (rival[index] ?? 0)).find(Boolean);
      if (!rival || (lead ?? 0) > 0) best.set(plain, { name, rank });
    }
    return new Map([...best].map(([plain, { name }]) => [plain, name]));
  }

  /**
   * Ranks a variant: first by the number of its conditions, then by how closely each dimension fits. Nothing, if a
   * condition fails.
   */
  #rank(conditions: Map<string, string>): number[] | undefined {
    const fits = Object.entries(this.#pivot).map(([dimension, actual]) => {
      const wanted = conditions.get(dimension);
      if (wanted === undefined) return 0;
      this.consulted.add(dimension);
      const accepted = dimension === 'locale' ? localeChain(actual).toReversed() : [actual.toLowerCase()];
      return (
        accepted.indexOf(
          dimension === 'locale' ? (canonicalLocale(wanted) ?? wanted) : wanted.toLowerCase(),
        ) + 1 || -1
      );
    });
    return fits.includes(-1) ? undefined : [conditions.size, ...fits];
  }
}
