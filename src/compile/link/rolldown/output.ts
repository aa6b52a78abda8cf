// Between Rolldown's output and Rollup's, for which the rest of Quayside is written.
import type * as Rolldown from 'rolldown';
import type { OutputAsset, OutputChunk, OutputOptions } from 'rollup';
import type { OutputFile } from '../written-bundle.ts';

const SHARED_OPTIONS = [
  'format',
  'dir',
  'sourcemap',
  'sourcemapPathTransform',
  'entryFileNames',
  'chunkFileNames',
  'plugins',
] as const;

/** The others are for formats that Rolldown does not write here, or name what it does anyway. */
export function outputOptionsOf(options: OutputOptions): Rolldown.OutputOptions {
  const { paths } = options;
  return {
    ...Object.fromEntries(SHARED_OPTIONS.map((name) => [name, options[name]])),
    paths: typeof paths === 'function' ? (id) => paths(id) || id : paths,
    minify: false,
  };
}

/** Rolldown's files read their fields from native code. `exists` tells the imports that are real. */
export function plainFile(
  file: OutputFile,
  isPrebuilt: boolean,
  exists: (name: string) => boolean,
): OutputFile {
  if (file.type === 'asset') {
    const { type, fileName, source, names, originalFileNames } = file;
    return {
      type,
      fileName,
      source,
      names,
      originalFileNames,
      name: names[0],
      originalFileName: originalFileNames[0] ?? null,
      needsCodeReference: false,
    } satisfies OutputAsset;
  }
  const { fileName, code, map, exports, facadeModuleId, isEntry, isDynamicEntry, moduleIds } = file;
  return {
    type: 'chunk',
    fileName,
    name: isPrebuilt ? fileName : file.name,
    preliminaryFileName: file.preliminaryFileName,
    sourcemapFileName: file.sourcemapFileName,
    code: isPrebuilt || code.endsWith('\n') ? code : `${code}\n`,
    map,
    exports,
    facadeModuleId,
    isEntry,
    isDynamicEntry,
    isImplicitEntry: false,
    moduleIds,
    get modules() {
      return file.modules;
    },
    // Rolldown also lists what a require() inside `try` has not found.
    imports: file.imports.filter(exists),
    dynamicImports: file.dynamicImports,
    implicitlyLoadedBefore: [],
    importedBindings: {},
    referencedFiles: [],
  } satisfies OutputChunk;
}
