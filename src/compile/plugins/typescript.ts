import type { Plugin } from 'rollup';
import { fileFilter } from '../../files/file-filter.ts';
import { remember } from '../../files/remember.ts';
import { isTypeScript } from '../../typescript/options.ts';
import { type Stripped, stripTypes } from '../../typescript/strip-types.ts';
import { transformingCompiler } from '../../typescript/transformers.ts';
import type { Tsconfig } from '../../typescript/tsconfigs.ts';
import { typeExportMarker } from '../../typescript/type-exports.ts';
import type { Compilation } from '../compilation.ts';
import { standInFor } from '../stand-in.ts';

/** Turns TypeScript into JavaScript, before the LWC step. */
export function typescript(compilation: Compilation): Plugin {
  const toJavaScript = typeStripper(compilation);
  return {
    name: 'quayside:typescript',

    transform(source, id) {
      if (!isTypeScript(id) || id.includes('\0') || compilation.broken.has(id)) return null;
      try {
        const stripped = toJavaScript(source, id);
        if (!stripped) return null;
        compilation.report.add(...stripped.diagnostics);
        compilation.stripped.set(id, stripped.map);
        if (stripped.diagnostics.length === 0) return { code: stripped.code, map: stripped.map };
      } catch (error) {
        compilation.report.addThrown(error);
      }
      return standInFor(id, compilation);
    },
  };
}

/** It gives nothing for a file that the options leave to a plugin. */
export function typeStripper(
  compilation: Compilation,
): (source: string, file: string) => Stripped | undefined {
  const { options, files, resolver, tsconfigs } = compilation;
  const { transformers } = options.typescript;
  const isIncluded = fileFilter(options.typescript, resolver.ownership.project.root);
  const markTypeExports = typeExportMarker({
    read: (file) => files.peekText(file),
    resolve: (specifier, importer) => compilation.findTypes(specifier, importer),
  });
  const compilerFor = remember((tsconfig: Tsconfig) => transformingCompiler(transformers, tsconfig, files));

  return (source, file) => {
    if (!isIncluded(file)) return undefined;
    const tsconfig = tsconfigs.of(file);
    if (transformers.length > 0) return compilerFor(tsconfig)(source, file);
    const { compilerOptions } = tsconfig.config;
    return stripTypes({
      source: markTypeExports(source, file),
      file,
      filename: files.nameOf(file),
      isLwc: compilation.isLwcFile(file),
      compilerOptions,
    });
  };
}
