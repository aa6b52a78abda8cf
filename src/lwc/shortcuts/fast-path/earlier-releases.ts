// Where earlier releases of LWC 8 differ from what the fast path is written for.
import { remember } from '../../../memo/remember.ts';
import type { CompilerOptions } from '../../options.ts';
import type { LwcShared } from './script.ts';

/** Their script compiler keeps these to itself. Later ones have them in `@lwc/shared`. */
const UNSHARED = {
  DISALLOWED_PROP_SET: new Set(['is', 'class', 'slot', 'style']),
  AMBIGUOUS_PROP_SET: new Set(
    'bgcolor accesskey contenteditable contextmenu tabindex maxlength maxvalue'.split(' '),
  ),
  generateCustomElementTagName: (namespace: string, name: string): string =>
    namespace && name ? `${namespace}-${name.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase()}` : '',
};
const LAST_MINOR_WITHOUT_FLAGS = 22;

/** What `@lwc/shared` of any release has. */
export type InstalledShared = Omit<LwcShared, keyof typeof UNSHARED> & Partial<LwcShared>;

export const completeShared = remember((shared: InstalledShared): LwcShared => ({ ...UNSHARED, ...shared }));

/** The options without those that the release passes over. */
export function optionsKnownTo(version: string, options: CompilerOptions): CompilerOptions {
  const [major, minor = 0] = version.split('.').map(Number);
  return major === 8 && minor <= LAST_MINOR_WITHOUT_FLAGS
    ? { ...options, componentFeatureFlagModulePath: '', enableSyntheticElementInternals: false }
    : options;
}
