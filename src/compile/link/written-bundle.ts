// Between the files of an output folder and the `bundle` that Rollup's output hooks are given.
import type { OutputAsset, OutputBundle, OutputChunk, RenderedModule, SourceMap } from 'rollup';
import type { Content } from '../../output/write.ts';
import type { ProvidedData } from '../modules/provided-data.ts';
import { markerFiller } from './fill-markers.ts';

export type OutputFile = OutputAsset | OutputChunk;

/** A file that a plugin emitted as it is: an asset or a prebuilt chunk. */
export function isVerbatim(file: OutputFile): boolean {
  return file.type === 'asset' || (file.name === file.fileName && !file.facadeModuleId && !file.moduleIds[0]);
}

export function contentOf(file: OutputFile): Content {
  return file.type === 'asset' ? file.source : file.code;
}

/** `describe` gives what is known of a file beside its name and content. Any other file is a plain asset. */
export function bundleOf(
  files: ReadonlyMap<string, Content>,
  describe: (fileName: string) => OutputFile | undefined,
): OutputBundle {
  const entries = Array.from(files, ([fileName, content]): [string, OutputFile] => {
    const known = describe(fileName);
    if (known?.type !== 'chunk') return [fileName, assetOf(fileName, content, known)];
    const map = files.get(`${fileName}.map`);
    return [
      fileName,
      {
        ...known,
        fileName,
        code: textOf(content),
        map: map === undefined ? null : sourceMapOf(textOf(map)),
        sourcemapFileName: map === undefined ? null : `${fileName}.map`,
      },
    ];
  });
  return Object.fromEntries(entries);
}

/** A plugin renames a file by its `fileName`. An asset that never got a source has none, and is left out. */
export function byFileName(bundle: OutputBundle): Map<string, OutputFile> {
  return new Map(Object.values(bundle).flatMap((file) => (file.fileName ? [[file.fileName, file]] : [])));
}

export function contentsOf(files: ReadonlyMap<string, OutputFile>): Map<string, Content> {
  return new Map(Array.from(files, ([name, file]) => [name, contentOf(file)]));
}

/** A chunk's modules, with the provided values of the pivot at `index`. */
export function filledModules(
  { modules }: Pick<OutputChunk, 'modules'>,
  provided: ProvidedData,
  index: number,
): OutputChunk['modules'] {
  const fill = (module: RenderedModule): RenderedModule => {
    const code = module.code && markerFiller({ code: module.code, map: undefined }, provided, String)(index);
    return code === module.code ? module : { ...module, code, renderedLength: code?.length ?? 0 };
  };
  return Object.fromEntries(Object.entries(modules).map(([id, module]) => [id, fill(module)]));
}

/** A chunk that names other files by the paths at which they are written. */
export function withPaths(chunk: OutputChunk, pathOf: (rendered: string) => string): OutputChunk {
  const bindings = Object.entries(chunk.importedBindings);
  return {
    ...chunk,
    imports: chunk.imports.map(pathOf),
    dynamicImports: chunk.dynamicImports.map(pathOf),
    implicitlyLoadedBefore: chunk.implicitlyLoadedBefore.map(pathOf),
    referencedFiles: chunk.referencedFiles.map(pathOf),
    importedBindings: Object.fromEntries(bindings.map(([name, names]) => [pathOf(name), names])),
  };
}

export function textOf(content: Content): string {
  return typeof content === 'string' ? content : Buffer.from(content).toString();
}

function assetOf(fileName: string, source: Content, emitted: OutputAsset | undefined): OutputAsset {
  const { names = [], originalFileNames = [] } = emitted ?? {};
  const asset: OutputAsset = {
    type: 'asset',
    fileName,
    source,
    names,
    name: names[0],
    originalFileNames,
    originalFileName: originalFileNames[0] ?? null,
    needsCodeReference: false,
  };
  // Rollup's bundle has only chunks unless a plugin emits more, so a plugin may list the modules of every file.
  return emitted ? asset : Object.defineProperty(asset, 'modules', { value: {} });
}

function sourceMapOf(json: string): SourceMap {
  const map = JSON.parse(json) as SourceMap;
  map.toString = () => JSON.stringify(map);
  map.toUrl = () =>
    `data:application/json;charset=utf-8;base64,${Buffer.from(String(map)).toString('base64')}`;
  return map;
}
