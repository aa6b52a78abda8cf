import path from 'node:path';
import type { OutputChunk, OutputOptions, Plugin, PreRenderedChunk, RollupOutput } from 'rollup';
import { bundleOrReuse } from '../compile/reuse.ts';
import { Compilation, type RunSetup } from '../compile/compilation.ts';
import { inlineRules } from '../compile/inline-rules.ts';
import { commonOutputOptions } from '../compile/output-format.ts';
import { BOOTSTRAP_PREFIX, bootstrapSpecifier } from '../container/built-in-services.ts';
import { compareText, Report } from '../diagnostics/report.ts';
import { hasStyleAttribute } from '../lwc/written-imports.ts';
import type { Pivot } from '../service/contract.ts';
import { addressedPrefixes, serviceFor } from './addressed-modules.ts';
import type { AppBuild } from './app-build.ts';
import { type AppBundle, type Chunk, chunkMapOf, safeName, SCRIPT_FOLDER } from './chunk.ts';
import { chunkRules } from './chunk-rules.ts';
import { ENGINE_SPECIFIERS } from './engine-chunks.ts';
import { RunOrder } from './run-order.ts';

/**
 * The bundle of each pivot. One run serves every pivot that agrees with it on the dimensions that it
 * depended on: those of the services' plugins, and those of the variant files that it came across.
 */
export async function bundleApp(build: AppBuild): Promise<AppBundle[] | undefined> {
  const { pivots, services, config } = build.container;
  const runs: { pivot: Pivot; dimensions: string[]; result: AppBundle }[] = [];
  const shared = { provided: build.provided, transformed: new Map(), cache: build.cache };
  const bundles: AppBundle[] = [];
  for (const pivot of pivots) {
    let run = runs.find((earlier) => earlier.dimensions.every((name) => earlier.pivot[name] === pivot[name]));
    if (!run) {
      const made = await bundleFor(pivot, build, shared);
      if (!made) return undefined;
      run = {
        pivot,
        result: made.result,
        dimensions: [...services.pluginDimensions(Object.keys(config.dimensions)), ...made.consulted],
      };
      runs.push(run);
    }
    bundles.push(run.result);
  }
  return bundles;
}

async function bundleFor(
  pivot: Pivot,
  { container, report, routes, signal, progress, phases }: AppBuild,
  shared: Pick<RunSetup, 'provided' | 'transformed' | 'cache'>,
): Promise<{ result: AppBundle; consulted: Set<string> } | undefined> {
  const { config, services } = container;
  const external = [...ENGINE_SPECIFIERS, ...config.externals.map(({ specifier }) => specifier)];
  // A browser has no `process`, and packages read more of it than NODE_ENV.
  const define = { 'process.env': 'globalThis.process?.env ?? {}', ...config.compilerConfig.define };
  // With nothing exposed and nothing excluded, only what is external stays out of the graph.
  const options = container.compileOptions({
    pivot,
    signal,
    external,
    define,
    inlineConfig: [],
    exposedModules: [],
  });
  const compilation = new Compilation(options, new Report(), {
    ...shared,
    rules: inlineRules(options),
    onUnresolved: (specifier) => (serviceFor(specifier, container) ? 'allow' : 'fail'),
  });

  const roots = [...new Set(routes.flatMap(({ components }) => components))];
  if (roots.length === 0)
    return {
      result: { chunks: [], entries: {}, assets: [], lightRoots: [], hasStyleAttributes: false },
      consulted: new Set(),
    };
  const started = routes.filter(({ components }) => components.length > 0);
  const entries = [...new Set(started.map(({ components }) => bootstrapSpecifier(components)))];
  const runOrder = new RunOrder(compilation);
  let modules = 0;
  const watcher: Plugin = {
    name: 'quayside:progress',
    options: () => phases.begin('resolve, compile and tree-shake'),
    moduleParsed: () => progress('bundle', ++modules),
    renderStart() {
      phases.begin('render and minify');
      progress('minify', modules);
    },
  };
  phases.begin('check the cache');
  const result = await bundleOrReuse(compilation, services, {
    input: Object.fromEntries(entries.map((entry) => [entry, entry])),
    output: outputOptionsFor(compilation),
    plugins: [chunkRules(compilation, config, entries, roots), runOrder.plugin(), watcher],
    correction: (chunks) => runOrder.correction(chunks),
    summarize: (output) => resultOf(output, compilation, roots),
    withCode: (bundle, codes) => ({
      ...bundle,
      chunks: bundle.chunks.map((chunk) => ({ ...chunk, code: codes.get(`${chunk.id}.js`) ?? chunk.code })),
    }),
    inputs: [config.bundle, config.inlineConfig, config.preloadModules, addressedPrefixes(container)],
    projectDir: config.projectDir,
    unseen: [config.buildDir, config.cache?.dir ?? ''],
  }).finally(() => report.add(...compilation.report.list()));
  return result && { result, consulted: compilation.variants.consulted };
}

function outputOptionsFor(compilation: Compilation): OutputOptions {
  const fileName = (chunk: PreRenderedChunk): string =>
    `${SCRIPT_FOLDER}/${safeName(nameOf(chunk, compilation))}.js`;
  return {
    ...commonOutputOptions(compilation),
    amd: { autoId: true, define: compilation.options.amd.define },
    // A map is attached once the provided values are in.
    sourcemap: compilation.options.sourcemap && 'hidden',
    entryFileNames: fileName,
    chunkFileNames: fileName,
    // The page preloads a chunk's whole closure, so a chunk need not repeat its imports' imports.
    hoistTransitiveImports: false,
  };
}

/** After the module that the chunk is for, or else after the last one in it, which tends to import the others. */
function nameOf({ facadeModuleId, moduleIds, name }: PreRenderedChunk, compilation: Compilation): string {
  const id = facadeModuleId ?? moduleIds.at(-1) ?? '';
  const [specifier] = specifiersOf(id, compilation);
  if (specifier) return specifier.replace(BOOTSTRAP_PREFIX, '');
  return compilation.fileOf(id) ? path.parse(id).name : name;
}

function specifiersOf(id: string | null, compilation: Compilation): string[] {
  return [...(compilation.specifiers.get(id ?? '') ?? [])].toSorted(compareText);
}

function resultOf(output: RollupOutput['output'], compilation: Compilation, roots: string[]): AppBundle {
  const rendered = output.filter((file) => file.type === 'chunk');
  const fileNames = new Set(rendered.map(({ fileName }) => fileName));
  const mapNames = new Set(rendered.map(({ sourcemapFileName }) => sourcemapFileName));
  const idOf = (name: string): string => (fileNames.has(name) ? name.slice(0, -'.js'.length) : name);
  const toChunk = ({
    fileName,
    code,
    map,
    imports,
    dynamicImports,
    isEntry,
    facadeModuleId,
  }: OutputChunk): Chunk => ({
    id: idOf(fileName),
    stem: idOf(fileName),
    code,
    map: chunkMapOf(map),
    imports: imports.map(idOf),
    dynamicImports: dynamicImports.map(idOf),
    specifiers: isEntry ? specifiersOf(facadeModuleId, compilation) : [],
  });

  const chunks = rendered.map(toChunk);
  const entries: Record<string, string> = {};
  for (const chunk of chunks) {
    const bootstrap = chunk.specifiers.find((specifier) => specifier.startsWith(BOOTSTRAP_PREFIX));
    if (bootstrap) [entries[bootstrap], chunk.specifiers] = [chunk.id, []];
  }
  const rootSource = (root: string): string =>
    compilation.sourceOf(compilation.resolver.resolve(root, undefined) ?? '') ?? '';
  return {
    chunks,
    entries,
    assets: output
      .filter((file) => file.type === 'asset')
      .filter(({ fileName }) => !mapNames.has(fileName))
      .map(({ fileName, source }) => [fileName, Buffer.from(source).toString('base64')]),
    hasStyleAttributes: rendered.some(({ moduleIds }) =>
      moduleIds.some((id) => id.endsWith('.html') && hasStyleAttribute(compilation.sourceOf(id) ?? '')),
    ),
    lightRoots: roots.filter((root) => /\bstatic\s+renderMode\s*=\s*['"`]light/.test(rootSource(root))),
  };
}
