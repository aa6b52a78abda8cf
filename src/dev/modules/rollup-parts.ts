// What the dev server's two kinds of Rollup run share: over one module of the project, and over packages.
import type { Plugin, PluginContext } from 'rollup';
import type { OutsideReach } from '../../compile/link/hooks.ts';
import { literalPattern } from '../../globs/globs.ts';
import type { Addresses } from './addresses.ts';
import type { AskPlugins } from './links.ts';

/** The server's own URLs stay in the output as they are. */
export function keepUrls({ prefix, client }: Addresses): Plugin {
  return {
    name: 'quayside:urls',
    resolveId: {
      filter: { id: new RegExp(`^(?:${literalPattern(prefix)}|${literalPattern(client)}$)`) },
      handler: (id) => ({ id, external: 'absolute' }),
    },
    // A file that held only types is an empty module, and that is no fault.
    onLog: (_level, { code }) => code !== 'EMPTY_BUNDLE',
  };
}

/** These ids resolve to themselves. Given `code`, they are modules that the server makes up. */
export function knownIds(ids: RegExp, code?: Extract<Plugin['load'], (...args: never[]) => unknown>): Plugin {
  return {
    name: 'quayside:known-ids',
    resolveId: { filter: { id: ids }, handler: (id) => id },
    ...(code && { load: { filter: { id: ids }, handler: code } }),
  };
}

/** A pattern for just these ids. Rollup gives filters their paths with forward slashes. */
export function exactly(ids: string[]): RegExp {
  const spellings = ids.flatMap((id) => [id, id.replaceAll('\\', '/')]);
  return new RegExp(`^(?:${[...new Set(spellings)].map(literalPattern).join('|')})$`);
}

export function pluginAsker(context: PluginContext, importer: string, reach: OutsideReach): AskPlugins {
  return (specifier, attributes) =>
    reach.resolves(specifier)
      ? context.resolve(specifier, importer, { attributes, skipSelf: false })
      : undefined;
}
