import type { Plugin, TransformHook } from 'rollup';
import type { Compilation } from '../compilation.ts';
import { withMembers } from '../outside-plugins.ts';
import { describeError } from '../rollup-logs.ts';
import { standInFor } from '../stand-in.ts';
import { handlerOf } from './hooks.ts';

/** Makes a plugin's failure on one file a diagnostic, where Rollup would end the run at it. */
export function keepGoing(plugin: Plugin, compilation: Compilation): Plugin {
  const { transform } = plugin;
  if (!transform) return plugin;

  const handler = async function (code, id, ...rest) {
    if (compilation.broken.has(id)) return null;
    try {
      return await handlerOf(transform)?.call(this, code, id, ...rest);
    } catch (error) {
      compilation.report.add(
        ...describeError(error, compilation, { plugin: plugin.name, hook: 'transform', id }),
      );
      return standInFor(id, compilation);
    }
  } satisfies (this: ThisParameterType<TransformHook>, ...args: Parameters<TransformHook>) => unknown;
  return withMembers(plugin, {
    transform: typeof transform === 'object' ? { ...transform, handler } : handler,
  });
}
