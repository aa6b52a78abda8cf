import type { NormalizedInputOptions, Plugin, PluginContext, ResolveIdResult } from 'rollup';
import type { CompileOptions } from './options.ts';
import { handlerOf } from './plugins/hooks.ts';

export interface NodeQuestion {
  specifier: string;
  importer: string | undefined;
  isRequire: boolean;
  isEntry: boolean;
}

export interface NodeAnswer {
  id: string;
  moduleSideEffects: boolean | 'no-treeshake' | null;
}

/** Node's rules, from `@rollup/plugin-node-resolve`. It works outside a Rollup run too, so that a cached answer can be checked. */
export class NodeResolver {
  readonly #options: CompileOptions;
  readonly #baseDir: string;
  #loading: Promise<Plugin> | undefined;
  #plugin: Plugin | undefined;

  constructor(options: CompileOptions, baseDir: string) {
    this.#options = options;
    this.#baseDir = baseDir;
  }

  async resolve(
    { specifier, importer, isRequire, isEntry }: NodeQuestion,
    warn: (warning: unknown) => void,
  ): Promise<NodeAnswer | undefined> {
    const plugin = await (this.#loading ??= this.#start());
    const options = { attributes: {}, isEntry, custom: { 'node-resolve': { isRequire } } };
    const found = (await handlerOf(plugin.resolveId)?.call(
      contextWith(warn),
      specifier,
      importer,
      options,
    )) as ResolveIdResult;
    if (!found) return undefined;
    return typeof found === 'string'
      ? { id: found, moduleSideEffects: null }
      : { id: found.id, moduleSideEffects: found.moduleSideEffects ?? null };
  }

  /** The code of the empty module that stands for a file which a `browser` field switches off. */
  load(
    context: PluginContext,
    id: string,
  ): ReturnType<Extract<Plugin['load'], (...args: never[]) => unknown>> {
    return handlerOf(this.#plugin?.load)?.call(context, id);
  }

  /** The plugin keeps what it has read in caches that outlive a run, and empties them in this hook only. */
  forgetFiles(): void {
    (this.#plugin?.generateBundle as (() => void) | undefined)?.();
  }

  async #start(): Promise<Plugin> {
    const { nodeResolve } = await import('@rollup/plugin-node-resolve');
    const browser = !this.#options.compilerOptions.targetSSR;
    const plugin = nodeResolve({
      rootDir: this.#baseDir,
      browser,
      preferBuiltins: !browser,
      exportConditions: [
        browser ? 'browser' : 'node',
        this.#options.nodeEnv === 'production' ? 'production' : 'development',
      ],
      extensions: ['.mjs', '.js', '.cjs', '.json', '.ts', '.mts', '.cts'],
    });
    this.#plugin = plugin;
    this.forgetFiles();
    await handlerOf(plugin.buildStart)?.call(
      contextWith(() => {}),
      { preserveSymlinks: false } as NormalizedInputOptions,
    );
    return plugin;
  }
}

function contextWith(warn: (warning: unknown) => void): PluginContext {
  const error = (reason: unknown): never => {
    throw reason instanceof Error ? reason : new Error(String(reason));
  };
  return {
    meta: { rollupVersion: '4.0.0' },
    resolve: async () => null,
    warn,
    error,
  } as unknown as PluginContext;
}
