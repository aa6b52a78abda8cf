import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ObjectHook, Plugin } from 'rollup';
import { DiagnosticError, messageOf } from '../../diagnostics/diagnostic.ts';
import { pluginNotLoaded } from '../../diagnostics/messages.ts';
import type { Stopwatch } from '../../diagnostics/profile.ts';
import { defaultExportOf, isObject } from '../../text/json.ts';
import type { ServiceSet } from '../../service/service-set.ts';
import type { CompileOptions } from '../options.ts';
import type { EnforcedPlugin } from '../types.ts';
import { wrapHook } from './hooks.ts';
import { SERVICE_PREFIX } from './rollup-logs.ts';

const TIMED_HOOKS = [
  'buildStart',
  'resolveId',
  'load',
  'transform',
  'moduleParsed',
  'buildEnd',
  'renderChunk',
  'generateBundle',
  'writeBundle',
] as const;

/** The plugins of the `plugins` option and then those of the services, as one flat list. Those with `enforce: 'post'` come last. */
export async function loadOutsidePlugins(options: CompileOptions, services: ServiceSet): Promise<Plugin[]> {
  const plugins = (await flatten(options.plugins, options.baseDir)).map((plugin, index) =>
    plugin.name ? plugin : withMembers(plugin, { name: `plugins[${index}]` }),
  );
  for (const { owner, plugin: given } of await services.pluginsFor(options.pivot)) {
    for (const plugin of await flatten(given, options.baseDir)) {
      const name = `${SERVICE_PREFIX}${owner.name} (${plugin.name ?? 'plugin'})`;
      plugins.push(
        withMembers(plugin, {
          name,
          cacheKey: plugin.cacheKey ?? owner.service.cacheKey,
          ...timedHooks(plugin, owner.stopwatch),
        }),
      );
    }
  }
  return [...plugins.filter((plugin) => !isPost(plugin)), ...plugins.filter(isPost).map(transformingLate)];
}

function isPost(plugin: object): boolean {
  return 'enforce' in plugin && plugin.enforce === 'post';
}

/** Only `transform` moves behind Quayside's own steps. Behind them, `load` would never be asked for a file. */
function transformingLate(plugin: Plugin): Plugin {
  const { transform } = plugin;
  if (!transform) return plugin;
  const hook = typeof transform === 'object' ? transform : { handler: transform };
  return withMembers(plugin, { transform: { ...hook, order: 'post' } });
}

function timedHooks(plugin: Plugin, stopwatch: Stopwatch): Partial<Plugin> {
  const timed = TIMED_HOOKS.filter((name) => plugin[name]).map((name) => [
    name,
    wrapHook(plugin[name] as ObjectHook<() => unknown>, (call) => stopwatch.run(call)),
  ]);
  return Object.fromEntries(timed) as Partial<Plugin>;
}

const originals = new WeakMap<Plugin, Plugin>();

/** A plugin with some members replaced. The original may be frozen or an instance, and stays as it is. */
export function withMembers(plugin: Plugin, members: Partial<Plugin>): Plugin {
  const changed = Object.create(plugin, Object.getOwnPropertyDescriptors(members)) as Plugin;
  originals.set(changed, originalOf(plugin));
  return changed;
}

/** The object that the user gave, from which `withMembers` made this one. */
export function originalOf(plugin: Plugin): Plugin {
  return originals.get(plugin) ?? plugin;
}

async function flatten(option: unknown, baseDir: string): Promise<Plugin[]> {
  const value = await attempt('plugins', () => option);
  if (!value) return [];
  if (Array.isArray(value)) return (await Promise.all(value.map((item) => flatten(item, baseDir)))).flat();
  if (typeof value === 'function')
    return flatten(await attempt(value.name || 'plugins', value as () => unknown), baseDir);
  if (!isObject(value) || typeof value['plugin'] !== 'string') return [value as Plugin];
  const reference = value['plugin'];
  const plugins = await flatten(
    await attempt(reference, () => importPlugin(reference, value['config'], baseDir)),
    baseDir,
  );
  const post: Partial<EnforcedPlugin> = { enforce: 'post' };
  return isPost(value) ? plugins.map((plugin) => withMembers(plugin, post)) : plugins;
}

async function attempt(plugin: string, action: () => unknown): Promise<unknown> {
  try {
    return await action();
  } catch (error) {
    throw new DiagnosticError(pluginNotLoaded(plugin, messageOf(error)));
  }
}

async function importPlugin(reference: string, config: unknown, baseDir: string): Promise<unknown> {
  const loaded = (await import(pathToFileURL(locate(reference, baseDir)).href)) as { default?: unknown };
  const exported = defaultExportOf(loaded.default ?? loaded);
  const plugin: unknown = typeof exported === 'function' ? await exported(config) : exported;
  if (typeof plugin !== 'object' || plugin === loaded) throw new Error('it exports no plugin');
  return plugin;
}

/** A path or a package, from `baseDir` or else from the working folder. */
function locate(reference: string, baseDir: string): string {
  const folders = [...new Set([path.resolve(baseDir), process.cwd()])];
  for (const folder of folders) {
    for (const request of [path.resolve(folder, reference), reference]) {
      try {
        return createRequire(path.join(folder, 'index.js')).resolve(request);
      } catch {
        // The next place may have it.
      }
    }
  }
  throw new Error(`it is not in ${folders.join(' or ')}`);
}
