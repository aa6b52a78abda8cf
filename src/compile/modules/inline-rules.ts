import { globMatcher } from '../../globs/globs.ts';
import { isPathSpecifier } from '../../lwc/resolve/candidates.ts';
import type { CompileOptions } from '../options.ts';
import type { DynamicImport } from '../types.ts';

/** Decides which imports stay imports. Everything else is inlined, if it resolves. */
export interface InlineRules {
  isExternal: (specifier: string, importer: string) => boolean;
  staysDynamic: (request: string, importer: string) => boolean;
}

type RuleOptions = Pick<CompileOptions, 'id' | 'entry' | 'external' | 'inlineConfig' | 'exposedModules'>;

const URL_SPECIFIER = /^(?:https?|data|blob):/i;

export function inlineRules({ id, entry, external, inlineConfig, exposedModules }: RuleOptions): InlineRules {
  const isListed = typeof external === 'function' ? external : globMatcher(external);
  const isExcluded = globMatcher(
    inlineConfig.flatMap((rule) =>
      typeof rule !== 'string' && globMatcher([rule.descriptor])(id) ? rule.exclude : [],
    ),
  );
  const exposed = exposedModules && new Set(exposedModules);
  const isAvailable = (specifier: string): boolean => exposed?.has(specifier) ?? true;
  const isDeclared = (specifier: string, importer: string): boolean =>
    URL_SPECIFIER.test(specifier) || Boolean(isListed(specifier, importer));

  return {
    isExternal: (specifier, importer) =>
      isBareSpecifier(specifier) &&
      // A component that renders itself imports its own specifier, and a bundle cannot wait for itself.
      !(specifier === entry && specifier.includes('/')) &&
      (isDeclared(specifier, importer) || (isExcluded(specifier) && isAvailable(specifier))),
    staysDynamic(request, importer) {
      const { specifier } = parseDynamicImport(request);
      return isBareSpecifier(specifier) && (isAvailable(specifier) || isDeclared(specifier, importer));
    },
  };
}

/** Not a path, a package's private `#name`, or a plugin's virtual id. */
export function isBareSpecifier(specifier: string): boolean {
  return !specifier.startsWith('\0') && !specifier.startsWith('#') && !isPathSpecifier(specifier);
}

/** Splits `x/a?pivots=locale:es,route:home`. */
export function parseDynamicImport(request: string): DynamicImport {
  const queryStart = request.lastIndexOf('?');
  const pivots = queryStart === -1 ? null : new URLSearchParams(request.slice(queryStart)).get('pivots');
  if (pivots === null) return { specifier: request, pivots: [] };
  return { specifier: request.slice(0, queryStart), pivots: pivots.split(',').filter(Boolean) };
}
