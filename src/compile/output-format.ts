import path from 'node:path';
import type { OutputOptions } from 'rollup';
import { withoutScopedQuery } from '../lwc/source-kind.ts';
import type { Compilation } from './compilation.ts';

/** How Rollup is to write the one file of `compile`. */
export function outputOptionsFor({ options, baseDir }: Compilation): OutputOptions {
  const { format, name, amd, globals, sourcemap, minifier } = options;
  const globalOf = (specifier: string): string => {
    const given =
      typeof globals === 'function'
        ? globals(specifier)
        : Object.hasOwn(globals, specifier) && globals[specifier];
    return given || (specifier === 'lwc' ? 'lwc' : '');
  };
  return {
    format,
    name,
    // A name such as `my-lib` can only be a property of the global object, and a bundle that is
    // named after a dependency's global must add to it, not replace it.
    extend: !/^[A-Za-z_$][\w$.]*$/.test(name) || name === 'lwc' || Object.values(globals).includes(name),
    amd: amd.id ? amd : { define: amd.define },
    globals: globalOf,
    exports: 'named',
    esModule: true,
    // A dependency may be a bare value, as plain AMD modules are, or an object with a `default`.
    interop: 'compat',
    inlineDynamicImports: true,
    indent: minifier === undefined,
    dir: baseDir,
    entryFileNames: () => `${name.replace(/[^\w.-]|^\./g, '_')}.js`,
    sourcemap: sourcemap === true ? 'hidden' : sourcemap,
    sourcemapPathTransform: (source) => withoutScopedQuery(source).split(path.sep).join('/'),
  };
}
