import type { OutputChunk } from 'rollup';
import { filledModules, type OutputFile, textOf, withPaths } from '../compile/link/written-bundle.ts';
import type { ProvidedData } from '../compile/modules/provided-data.ts';
import type { AppBundle } from './chunk.ts';
import type { WrittenScript } from './output-files.ts';

/** An application's files in Rollup's terms. */
export interface PluginView {
  describe: (path: string) => OutputFile | undefined;
  /** The path, in the first pivot that has it, of a file that Rollup knows by another name. */
  finalName: (rendered: string) => string;
}

export function pluginView(
  scripts: WrittenScript[],
  bundles: AppBundle[],
  provided: ProvidedData,
): PluginView {
  const byPath = new Map<string, WrittenScript>();
  const paths = new Map<string, string>();
  const addresses = new Map<string, string>();
  for (const script of scripts) {
    const { file, chunk, index, parts } = script;
    if (!byPath.has(file.path)) byPath.set(file.path, script);
    const name = chunk.rendered?.fileName ?? chunk.id;
    for (const key of parts ? [] : [name, ...chunk.specifiers]) paths.set(`${index} ${key}`, file.path);
    // The chunks with an address come first in each pivot.
    if (!addresses.has(name)) addresses.set(name, file.path);
  }
  const emitted = new Map(
    bundles.flatMap(({ verbatim = [] }) => verbatim.map((file) => [file.fileName, file])),
  );
  const finalName = (rendered: string): string => addresses.get(rendered) ?? rendered;

  function describeScript({ file, chunk, index, parts }: WrittenScript): OutputChunk {
    const rendered = chunk.rendered ?? builtApart(chunk.id, textOf(file.content));
    const pathOf = (name: string): string => paths.get(`${index} ${name}`) ?? name;
    const urlPathOf = (name: string): string =>
      scripts.find((each) => each.index === index && each.chunk.address?.fileName === name)?.file.path ??
      name;
    const contents = parts?.flatMap((part) => part.rendered ?? []) ?? [rendered];
    const modules = Object.fromEntries(
      contents.flatMap((part) => Object.entries(filledModules(part, provided, index))),
    );
    return {
      ...withPaths(rendered, pathOf),
      ...(parts && { imports: [], dynamicImports: [], importedBindings: {} }),
      modules,
      moduleIds: Object.keys(modules),
      referencedFiles: contents.flatMap(({ referencedFiles }) => referencedFiles.map(urlPathOf)),
    };
  }

  return {
    finalName,
    describe(path) {
      const script = byPath.get(path);
      return script ? describeScript(script) : emitted.get(path);
    },
  };
}

/** The engine, or a service's module. It is external to the graph, and its chunk holds it alone. */
function builtApart(id: string, code: string): OutputChunk {
  const { length } = code;
  return {
    type: 'chunk',
    name: id,
    fileName: id,
    preliminaryFileName: id,
    sourcemapFileName: null,
    code,
    map: null,
    facadeModuleId: null,
    isEntry: false,
    isDynamicEntry: false,
    isImplicitEntry: false,
    exports: [],
    imports: [],
    dynamicImports: [],
    implicitlyLoadedBefore: [],
    importedBindings: {},
    referencedFiles: [],
    moduleIds: [id],
    modules: {
      [id]: { code, originalLength: length, renderedLength: length, removedExports: [], renderedExports: [] },
    },
  };
}
