import path from 'node:path';
import type { NormalizedInputOptions, Plugin, PluginContext, RollupOptions } from 'rollup';
import { remember } from '../../files/remember.ts';
import { parseAnyScript } from '../../syntax/parse.ts';
import type { Compilation } from '../compilation.ts';
import { handlerOf } from './hooks.ts';

type CreatePlugin = (options: object) => Plugin;

const COMMONJS_WORD = /\b(?:require|module|exports)\b/;

/**
 * `@rollup/plugin-commonjs`, loaded when the first file that may be CommonJS turns up. It parses every
 * module that it is shown, so it is shown only those.
 */
export class CommonJs {
  readonly #compilation: Compilation;
  #inputOptions: NormalizedInputOptions | undefined;
  #loading: Promise<void> | undefined;
  #plugins: { resolver: Plugin | undefined; main: Plugin } | undefined;

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
  }

  get loaded(): boolean {
    return this.#plugins !== undefined;
  }

  readonly mayBe: (id: string) => boolean = remember(
    (id) => !this.#compilation.setup.isOneFile && mayBeCommonJs(id, this.#compilation),
  );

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
    return {
      name: 'quayside:commonjs',
      load(...args) {
        return handlerOf(current()?.load)?.apply(this, args);
      },
      transform(code, id, ...rest) {
        return mayBe(id) ? handlerOf(current()?.transform)?.call(this, code, id, ...rest) : null;
      },
    };
  }

  async #start(context: PluginContext): Promise<void> {
    const create = (await import('@rollup/plugin-commonjs')).default as unknown as CreatePlugin;
    const main = create({
      extensions: ['.js', '.cts'],
      sourceMap: this.#compilation.options.sourcemap !== false,
    });
    const { plugins } = (handlerOf(main.options)?.call(context, {}) ?? {}) as RollupOptions;
    await handlerOf(main.buildStart)?.call(context, this.#inputOptions as NormalizedInputOptions);
    this.#plugins = { resolver: (plugins as Plugin[])[0], main };
  }
}

export function mayBeCommonJs(id: string, compilation: Compilation): boolean {
  const { packages, resolver } = compilation;
  const file = /\.(?:c?js|cts)$/.test(id) ? compilation.fileOf(id) : undefined;
  if (file === undefined) return false;
  if (!file.endsWith('.js')) return true;
  if (!resolver.ownership.ownerOf(file))
    return packages.nearestManifest(path.dirname(file))?.['type'] !== 'module';
  const source = compilation.sourceOf(id) ?? '';
  return COMMONJS_WORD.test(source) && !parseAnyScript(source).module.hasModuleSyntax;
}
