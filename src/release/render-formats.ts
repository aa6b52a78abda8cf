import path from 'node:path';
import type { OutputChunk, OutputOptions, OutputPlugin } from 'rollup';
import { commonOutputOptions, type Generate, type Rendering } from '../compile/link/output-format.ts';
import { minify } from '../compile/link/minify.ts';
import type { Format } from '../compile/types.ts';
import { compileInputOf } from '../container/compile-input.ts';
import { portablePath } from '../files/paths.ts';
import { type Entry, extensionOf, type Library, MODULE_FORMATS } from './library.ts';

/** A script of the release, with markers in place of provided values. Its map's sources start from the project. */
export type Script = Pick<OutputChunk, 'fileName' | 'code' | 'map'>;

/** A finished graph of modules. */
export interface Graph {
  generate: Generate;
  run: Rendering;
  library: Library;
}

const COMMONJS_PATHS: OutputPlugin = {
  name: 'quayside:commonjs-paths',
  resolveImportMeta: (property) =>
    property === 'dirname' || property === 'filename' ? `__${property}` : null,
};

export async function renderModuleFormats(graph: Graph): Promise<Script[]> {
  const naming = (extension: string): OutputOptions => ({
    entryFileNames: `[name]${extension}`,
    chunkFileNames: `chunks/[name]${extension}`,
  });
  const scripts: Script[] = [];
  for (const format of MODULE_FORMATS.filter((each) =>
    graph.library.entries.some(({ formats }) => formats.includes(each)),
  )) {
    scripts.push(...(await renderBoth(format, graph, naming)));
  }
  return scripts;
}

/** The graph must have this entry and no other. */
export async function renderBrowserFormats(entry: Entry, graph: Graph): Promise<Script[]> {
  const naming = (extension: string): OutputOptions => ({
    name: globalNameOf(entry, graph.library),
    extend: true,
    globals: Object.assign(
      Object.create(null) as Record<string, string>,
      graph.library.container.config.library.globals,
    ),
    inlineDynamicImports: true,
    entryFileNames: entry.stem + extension,
  });
  const scripts: Script[] = [];
  for (const format of entry.formats.filter((each) => !MODULE_FORMATS.includes(each)))
    scripts.push(...(await renderBoth(format, graph, naming)));
  return scripts;
}

/** ES modules for bundling again. Their extension keeps every compiling step away from them. */
export async function renderParts({ generate, run, library }: Graph): Promise<Script[]> {
  const parts = await generate({
    ...outputOptionsFor('esm', run, library),
    entryFileNames: '[name].part',
    chunkFileNames: '[name].part',
  });
  return parts.flatMap((file) => (file.type === 'chunk' ? [file] : []));
}

/** The plain files of a format, and the minified ones. */
async function renderBoth(
  format: Format,
  { generate, run, library }: Graph,
  naming: (extension: string) => OutputOptions,
): Promise<Script[]> {
  const { config, cache } = library.container;
  const minifier = compileInputOf(config, config.mode).outputConfig?.minifier ?? 'oxc';
  const scripts: Script[] = [];
  for (const minified of config.library.minify ? [false, true] : [false]) {
    const plugins = [
      format === 'cjs' && COMMONJS_PATHS,
      minified && minify({ ...run.options, format, minifier }, cache),
    ];
    const output = await generate({
      ...outputOptionsFor(format, run, library),
      ...naming(extensionOf(format, minified, library.manifest)),
      plugins,
    });
    const maps = new Set(output.map((file) => file.type === 'chunk' && file.sourcemapFileName));
    for (const file of output) {
      if (file.type === 'chunk') scripts.push(file);
      else if (!maps.has(file.fileName)) library.files.set(file.fileName, file.source);
    }
  }
  return scripts;
}

function outputOptionsFor(format: Format, run: Rendering, { container: { config } }: Library): OutputOptions {
  const common = commonOutputOptions(run);
  const fromBase = common.sourcemapPathTransform ?? String;
  return {
    ...common,
    format,
    // A required module has a default export of its own only if it is marked as an ES module.
    interop: format === 'cjs' ? 'auto' : 'compat',
    indent: false,
    hoistTransitiveImports: false,
    sourcemapPathTransform: (source, mapFile) =>
      portablePath(config.projectDir, path.resolve(run.sources.baseDir, fromBase(source, mapFile))),
  };
}

/** `@acme/date-tools` gives `DateTools`, and its entry `./extra` gives `DateTools.extra`. */
function globalNameOf({ subpath }: Entry, { container, manifest }: Library): string {
  const camel = (text: string): string =>
    text.replace(/[^\w$]+(.?)/g, (_, letter: string) => letter.toUpperCase()).replace(/^(?=\d)/, '_');
  const packageName =
    typeof manifest['name'] === 'string' ? manifest['name'].replace(/^@.*\//, '') : 'library';
  return [
    container.config.library.globalName ?? camel(`-${packageName}`),
    ...subpath.split('/').slice(1).map(camel),
  ].join('.');
}
