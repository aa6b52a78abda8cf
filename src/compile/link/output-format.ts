import path from 'node:path';
import type { OutputOptions, RollupOutput } from 'rollup';
import { portablePath } from '../../files/paths.ts';
import { withoutScopedQuery } from '../../lwc/source-kind.ts';
import type { Run } from './run.ts';

export type Generate = (options: OutputOptions) => Promise<RollupOutput['output']>;

export type Rendering = Pick<Run, 'options' | 'sources'>;

/** What every kind of run asks of Rollup's output. */
export function commonOutputOptions({ options, sources }: Rendering): OutputOptions {
  return {
    format: options.format,
    exports: 'named',
    esModule: true,
    importAttributesKey: 'with',
    // A dependency may be a bare value, as plain AMD modules are, or an object with a `default`.
    interop: 'compat',
    indent: options.minifier === undefined,
    // Rollup's default is a plain object, in which it would find a specifier such as `constructor`.
    paths: Object.create(null) as Record<string, string>,
    dir: sources.baseDir,
    sourcemap: options.sourcemap === true ? 'hidden' : options.sourcemap,
    sourcemapPathTransform: (source, mapFile) =>
      sourceNameOf(path.resolve(path.dirname(mapFile), withoutScopedQuery(source)), sources),
  };
}

/** What source maps call a file. */
export function sourceNameOf(
  file: string,
  { baseDir, files }: Pick<Run['sources'], 'baseDir' | 'files'>,
): string {
  return portablePath(baseDir, files.variantOf(file));
}

/** How Rollup is to write the one file of `compile`. */
export function outputOptionsFor(run: Rendering): OutputOptions {
  const { name, amd, globals } = run.options;
  const globalOf = (specifier: string): string => {
    const given =
      typeof globals === 'function'
        ? globals(specifier)
        : Object.hasOwn(globals, specifier) && globals[specifier];
    return given || (specifier === 'lwc' ? 'lwc' : '');
  };
  return {
    ...commonOutputOptions(run),
    name,
    // A name such as `my-lib` can only be a property of the global object, and a bundle that is
    // named after a dependency's global must add to it, not replace it.
    extend: !/^[A-Za-z_$][\w$.]*$/.test(name) || name === 'lwc' || Object.values(globals).includes(name),
    amd: amd.id ? amd : { define: amd.define },
    globals: globalOf,
    inlineDynamicImports: true,
    entryFileNames: () => `${name.replace(/[^\w.-]|^\./g, '_')}.js`,
  };
}
