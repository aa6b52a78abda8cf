// A plugin with a `cacheKey` is trusted. One without is checked: its hooks run again, and must do what they did before.
import type { Plugin } from 'rollup';
import { shortHash } from '../../../memo/hash.ts';
import { BUILD_HOOKS, handlerOf, LATE_HOOKS, RENDER_HOOKS, transformsLate } from '../../link/hooks.ts';
import { originalOf } from '../../link/outside-plugins.ts';
import type { PluginFault } from '../obstacles.ts';

/** The hooks that can be called again without a module graph. */
export const CHECKED_HOOKS = [
  'buildStart',
  'resolveId',
  'load',
  'transform',
  'buildEnd',
  'renderChunk',
] as const;

export type CheckedHook = (typeof CHECKED_HOOKS)[number];

const HOOKS = [...BUILD_HOOKS, 'outputOptions', ...RENDER_HOOKS, 'watchChange', 'closeWatcher'] as const;
const OTHER_HOOKS = HOOKS.filter((hook) => !CHECKED_HOOKS.some((checked) => checked === hook));

export function isChecked(plugin: Plugin): boolean {
  return typeof plugin.cacheKey !== 'string';
}

/** The first hook that needs a real linking in every build. */
export function hookThatMustRun(plugins: Plugin[]): PluginFault | undefined {
  for (const plugin of plugins) {
    const late = LATE_HOOKS.find((hook) => plugin[hook]);
    if (late) return { kind: 'late hook', plugin: plugin.name, hook: late };
    const other = isChecked(plugin) && OTHER_HOOKS.find((hook) => plugin[hook]);
    if (other) return { kind: 'hook', plugin: plugin.name, hook: other };
  }
  return undefined;
}

/** For a cache key: all that decides which calls the plugins get, and in which order. */
export function pluginsKey(plugins: Plugin[], baseDir: string): unknown {
  const describe = (plugin: Plugin, name: (typeof HOOKS)[number]): unknown[] => {
    const hook = plugin[name];
    const { order, filter } = (typeof hook === 'object' ? hook : {}) as { order?: string; filter?: unknown };
    if (!isChecked(plugin)) return [name, order];
    // A hook whose code was edited is likely to do something new, so it is spared the check.
    return [name, order, filter, String(handlerOf(originalOf(plugin)[name] as () => unknown))];
  };
  return [
    plugins.map((plugin) => [
      plugin.name,
      plugin.cacheKey,
      HOOKS.filter((name) => plugin[name]).map((name) => describe(plugin, name)),
    ]),
    // Stored calls hold absolute paths, and a glob in a filter starts from the working folder.
    plugins.some(isChecked) && shortHash(baseDir, process.cwd()),
  ];
}

/**
 * Whether the stored calls tell all that this plugin would do with an edited template or stylesheet. They do not if it
 * sees the compiled code, or if the text decides whether it is called.
 */
export function isCheckedOnEdits(plugin: Plugin): boolean {
  const { transform, renderChunk } = plugin;
  const filtersById = typeof transform !== 'object' || Object.keys(transform.filter ?? {}).every(isId);
  return isChecked(plugin) && !renderChunk && !transformsLate(plugin) && filtersById;
}

function isId(key: string): boolean {
  return key === 'id';
}
