import { availableParallelism } from 'node:os';
import type { Plugin, SourceMapInput } from 'rollup';
import type { CacheStore } from '../../cache/cache-store.ts';
import { atMost } from '../../workers/at-most.ts';
import type { CompileOptions } from '../options.ts';

type MinifyOptions = Pick<CompileOptions, 'minifier' | 'format' | 'target' | 'sourcemap'>;

interface Minified {
  code: string;
  map: SourceMapInput;
}

// With no target given, the minifier must still not bring in syntax newer than the engine's own.
const DEFAULT_TARGET = 'es2021';

/** Minifies as the last rendering step, so that Rollup joins its source map to all the others. */
export function minify(options: MinifyOptions, cache: CacheStore | undefined): Plugin {
  const { minifier, format, target, sourcemap } = options;
  // More minifiers than cores would take no less time, and each holds a syntax tree.
  const inTurn = atMost(availableParallelism());
  const handler = (code: string): Promise<Minified> => {
    const run = (): Promise<Minified> => inTurn(() => minifyCode(code, options));
    return (
      cache?.through(['minified', JSON.stringify([minifier, format, target, sourcemap]), code], run) ?? run()
    );
  };
  return { name: 'quayside:minify', renderChunk: { order: 'post', handler } };
}

export function minifyCode(code: string, options: MinifyOptions): Promise<Minified> {
  return options.minifier === 'terser' ? withTerser(code, options) : withOxc(code, options);
}

async function withOxc(source: string, { format, target, sourcemap }: MinifyOptions): Promise<Minified> {
  const oxc = await import('oxc-minify');
  const { code, map, errors } = await oxc.minify('bundle.js', source, {
    module: format === 'esm',
    compress: { target: target ?? DEFAULT_TARGET },
    mangle: { toplevel: format === 'esm' || format === 'cjs' },
    codegen: { removeWhitespace: true, legalComments: 'inline' },
    sourcemap: sourcemap !== false,
  });
  if (errors[0]) throw new Error(`Cannot minify the bundle: ${errors[0].message}`);
  return { code, map: map ?? null };
}

async function withTerser(source: string, { format, sourcemap }: MinifyOptions): Promise<Minified> {
  const terser = await import('terser');
  const { code = '', map } = await terser.minify(source, {
    module: format === 'esm',
    toplevel: format === 'cjs' || format === 'esm',
    ecma: 2015,
    sourceMap: sourcemap !== false,
  });
  return { code, map: typeof map === 'string' ? map : null };
}
