import type { ModuleInfo, Plugin, PluginContext, RenderChunkHook } from 'rollup';
import { readListener } from '../../files/reads.ts';
import type { EmittedFiles } from './emitted-files.ts';
import type { HiddenBodies } from './hidden-bodies.ts';
import { BUILD_HOOKS, contextWith, LATE_HOOKS, RENDER_HOOKS, replaceHandlers } from './hooks.ts';
import { withMembers } from './outside-plugins.ts';

/**
 * Corrects what Rollup would tell an outside plugin: Quayside does its own watching, and keeps some code from Rollup.
 * It also notes what the plugin emits.
 */
export function withTrueContext(
  plugin: Plugin,
  emitted: EmittedFiles,
  bodies: HiddenBodies | undefined,
): Plugin {
  const watchMode = readListener() !== undefined;
  const contexts = new WeakMap<PluginContext, PluginContext>();

  function correct(context: PluginContext): PluginContext {
    const meta = { ...context.meta, watchMode };
    // The hooks `options` and `onLog` get only a part of the context.
    if (!Object.hasOwn(context, 'emitFile')) return contextWith(context, { meta });
    return contextWith(context, {
      meta,
      emitFile(file) {
        if (file.type === 'asset' && file.source === undefined && !context.setAssetSource)
          throw new Error(
            "Rolldown needs an asset's source when it is emitted. Give it then, or set `bundler` to 'rollup'.",
          );
        const reference = context.emitFile(file);
        emitted.note(reference, file);
        return reference;
      },
      ...(bodies && {
        load: async (options) => whole(await context.load(options), context, bodies),
        getModuleInfo(id) {
          const info = context.getModuleInfo(id);
          return info && withBodies(info, context, bodies);
        },
      }),
    });
  }

  const hooks = [...BUILD_HOOKS, 'outputOptions', ...RENDER_HOOKS, ...LATE_HOOKS] as const;
  const members = replaceHandlers(plugin, hooks, (handler, given, args, hook) => {
    const context = contexts.get(given) ?? correct(given);
    contexts.set(given, context);
    if (bodies && hook === 'moduleParsed')
      return whole(args[0] as ModuleInfo, given, bodies).then((info) => handler.call(context, info));
    if (bodies && hook === 'renderChunk') {
      const [, chunk, , { chunks }] = args as Parameters<RenderChunkHook>;
      const revealed = [chunk, ...Object.values(chunks)].map((each) => bodies.revealModules(each));
      return Promise.all(revealed).then(() => handler.apply(context, args));
    }
    if (bodies && hook === 'buildEnd') return bodies.compiled().then(() => handler.apply(context, args));
    return handler.apply(context, args);
  });
  return withMembers(plugin, members);
}

async function whole(info: ModuleInfo, context: PluginContext, bodies: HiddenBodies): Promise<ModuleInfo> {
  await bodies.compiled(info.code ?? '');
  return withBodies(info, context, bodies);
}

function withBodies(info: ModuleInfo, context: PluginContext, bodies: HiddenBodies): ModuleInfo {
  const code = info.code && bodies.reveal(info.code);
  if (!code || code === info.code) return info;
  return new Proxy(info, {
    get: (target, key) =>
      key === 'code' ? code : key === 'ast' ? context.parse(code) : Reflect.get(target, key),
  });
}
