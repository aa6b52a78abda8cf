import type { AnalyzedModule, AnalyzedPivot } from '../types.ts';

/** The modules from an entry down to this one. */
export function chainTo(last: AnalyzedModule, { chunks }: AnalyzedPivot): AnalyzedModule[] {
  const byName = new Map(chunks.flatMap(({ modules }) => modules).map((module) => [module.name, module]));
  const chain = new Set([last]);
  for (const { importer = '' } of chain) chain.add(byName.get(importer) ?? last);
  return [...chain].toReversed();
}

export function labelOf({ pivot }: AnalyzedPivot): string {
  return Object.values(pivot).join(' · ');
}
