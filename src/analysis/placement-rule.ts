import type { ResolvedConfig } from '../container/config/resolve-config.ts';
import { globMatcher } from '../globs/globs.ts';
import { remember } from '../memo/remember.ts';

export interface Placement {
  specifiers: string[];
  isExternal: boolean;
  isEntry: boolean;
  isLazy: boolean;
  /** Whether its chunk is there for no one module. */
  isShared: boolean;
}

/** Says which rule of the config, or which default, put a module where it is. */
export function placementRule({
  externals,
  preloadModules,
  bundle,
  inlineConfig,
}: ResolvedConfig): (placement: Placement) => string {
  const matcherOf = remember((glob: string) => globMatcher([glob]));
  return ({ specifiers, isExternal, isEntry, isLazy, isShared }) => {
    const matches = (glob: string): boolean => specifiers.some(matcherOf(glob));
    if (isExternal) {
      const listed = externals.find(({ specifier }) => matches(specifier));
      return listed
        ? `Left out by "${listed.specifier}" in externals`
        : 'Left out: a URL or a service supplies it';
    }
    if (isEntry) {
      const own = bundle.find(({ descriptor }) => matches(descriptor));
      const excluding = [...bundle, ...inlineConfig].find(({ exclude }) => exclude.some(matches));
      if (preloadModules.some(matches)) return 'Has its own chunk, by preloadModules';
      if (own) return `Has its own chunk, by "${own.descriptor}" in bundle`;
      return excluding
        ? `Has its own chunk: "${excluding.exclude.find(matches)}" is excluded from "${excluding.descriptor}"`
        : 'Starts the page';
    }
    if (isLazy) return 'Starts a lazy chunk, by a dynamic import';
    return isShared
      ? 'In a shared chunk, since several chunks need it'
      : 'Inlined: it is imported statically, and no rule excludes it';
  };
}
