import { createRequire } from 'node:module';
import type * as PathToRegexp from 'path-to-regexp';
import type { Service } from './contract.ts';
import { remember } from '../memo/remember.ts';

/** A base class for services that answer at URLs such as `/labels/:locale/:name`. */
export class AddressableService implements Service {
  readonly uri: string | string[];

  constructor(uri: string | string[]) {
    this.uri = uri;
  }

  /** The named parts of the first pattern that matches the end of the URL's path. */
  parseUrl(url: string): Record<string, string> | undefined {
    return matchUri(this.uri, url);
  }

  initialize(): void | Promise<void> {}

  shutdown(): void | Promise<void> {}
}

const matcherOf = remember((pattern: string) => {
  const { match } = createRequire(import.meta.url)('path-to-regexp') as typeof PathToRegexp;
  return match<Record<string, string | string[]>>(`(.*)${pattern}`);
});

export function matchUri(uri: string | string[], url: string): Record<string, string> | undefined {
  for (const pattern of [uri].flat()) {
    const matched = matcherOf(pattern)(url.replace(/[?#].*/s, ''));
    if (!matched) continue;
    // Part 0 is whatever stands before the pattern, such as a base path.
    const parts = Object.entries(matched.params).filter(([name]) => name !== '0');
    return Object.fromEntries(parts.map(([name, value]) => [name, [value].flat().join('/')]));
  }
  return undefined;
}
