import type { NormalizedInputOptions, Plugin, PluginContext } from 'rollup';
import { isPathSpecifier } from '../../lwc/resolve/candidates.ts';
import type { Compilation } from '../compilation.ts';
import { handlerOf } from './hooks.ts';

/** `@rollup/plugin-node-resolve`, loaded when the first import that LWC's rules leave open turns up. */
export function nodeResolve(compilation: Compilation): Plugin {
  const { options, resolver } = compilation;
  let inputOptions: NormalizedInputOptions;
  let loading: Promise<Plugin> | undefined;
  let plugin: Plugin | undefined;

  // The plugin keeps what it has read in caches that outlive a run, and empties them in this hook only.
  const forgetFiles = (): void => (plugin?.generateBundle as (() => void) | undefined)?.();

  async function start(context: PluginContext): Promise<Plugin> {
    const { nodeResolve: create } = await import('@rollup/plugin-node-resolve');
    const browser = !options.compilerOptions.targetSSR;
    plugin = create({
      rootDir: compilation.baseDir,
      browser,
      preferBuiltins: !browser,
      exportConditions: [
        browser ? 'browser' : 'node',
        options.nodeEnv === 'production' ? 'production' : 'development',
      ],
      extensions: ['.mjs', '.js', '.cjs', '.json'],
    });
    forgetFiles();
    await handlerOf(plugin.buildStart)?.call(context, inputOptions);
    return plugin;
  }

  return {
    name: 'quayside:node-resolve',

    buildStart: (given) => void (inputOptions = given),

    resolveId: {
      order: 'post',
      async handler(specifier, importer, resolveOptions) {
        const file = importer === undefined ? undefined : compilation.fileOf(importer);
        // LWC's rules have already tried every spelling of a path in LWC code.
        if (
          file &&
          specifier.startsWith('.') &&
          isPathSpecifier(specifier) &&
          resolver.ownership.ownerOf(file)
        )
          return null;
        const { resolveId } = await (loading ??= start(this));
        return handlerOf(resolveId)?.call(this, specifier, file ?? importer, resolveOptions);
      },
    },

    load(...args) {
      return handlerOf(plugin?.load)?.apply(this, args);
    },

    buildEnd: forgetFiles,
  };
}
