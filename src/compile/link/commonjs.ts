import type { NormalizedInputOptions, Plugin, PluginContext, RollupOptions } from 'rollup';
import { remember } from '../../memo/remember.ts';
import { isEngineSpecifier } from '../../syntax/plain-classes.ts';
import { EMPTY_MODULE } from '../modules/node-resolver.ts';
import { handlerOf } from './hooks.ts';

type CreatePlugin = (options: object) => Plugin;

/**
 * `@rollup/plugin-commonjs`, loaded when the first file that may be CommonJS turns up. It parses every
 * module that it is shown, so it is shown only those.
 */
export class CommonJs {
  readonly mayBe: (id: string) => boolean;
  readonly #wantsMap: boolean;
  #inputOptions: NormalizedInputOptions | undefined;
  #loading: Promise<void> | undefined;
  #plugins: { resolver: Plugin | undefined; main: Plugin } | undefined;

  constructor(mayBe: (id: string) => boolean, wantsMap: boolean) {
    this.mayBe = remember(mayBe);
    this.#wantsMap = wantsMap;
  }

  get loaded(): boolean {
    return this.#plugins !== undefined;
  }

  load(context: PluginContext): Promise<void> {
    return (this.#loading ??= this.#start(context));
  }

  /** The part that must resolve before any outside plugin, to put a proxy in front of CommonJS files. */
  resolver(): Plugin {
    const current = (): Plugin | undefined => this.#plugins?.resolver;
    return {
      name: 'quayside:commonjs-resolver',
      buildStart: (options) => void (this.#inputOptions = options),
      resolveId(...args) {
        return handlerOf(current()?.resolveId)?.apply(this, args);
      },
    };
  }

  transformer(): Plugin {
    const current = (): Plugin | undefined => this.#plugins?.main;
    const { mayBe } = this;
    const load = (context: PluginContext): Promise<void> => this.load(context);
    return {
      name: 'quayside:commonjs',
      load(...args) {
        return handlerOf(current()?.load)?.apply(this, args);
      },
      transform(code, id, ...rest) {
        if (!mayBe(id)) return null;
        const transform = () => handlerOf(current()?.transform)?.call(this, code, id, ...rest);
        // A plugin's `this.load` can bring a file here before any import has led to it.
        return current() ? transform() : load(this).then(transform);
      },
    };
  }

  async #start(context: PluginContext): Promise<void> {
    const create = (await import('@rollup/plugin-commonjs')).default as unknown as CreatePlugin;
    const main = create({
      extensions: ['.js', '.cts'],
      // The engine has no default export for a require() to get.
      esmExternals: isEngineSpecifier,
      requireReturnsDefault: (id: string) => id === EMPTY_MODULE,
      sourceMap: this.#wantsMap,
    });
    const { plugins } = (handlerOf(main.options)?.call(context, {}) ?? {}) as RollupOptions;
    await handlerOf(main.buildStart)?.call(context, this.#inputOptions as NormalizedInputOptions);
    this.#plugins = { resolver: (plugins as Plugin[])[0], main };
  }
}

/** The plugin's own modules are named after the files that they stand for. */
export function fileBehind(id: string): string {
  return id.replace(/^\0|\?commonjs-.*/g, '');
}
