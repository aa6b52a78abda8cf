import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { OutputChunk, OutputOptions, Plugin, PreRenderedChunk, RollupOutput } from 'rollup';
import { safeName } from '../assets/names.ts';
import { linkOrReuse } from '../compile/reuse/reuse.ts';
import { loadOutsidePlugins } from '../compile/link/outside-plugins.ts';
import { findRolldown } from '../compile/link/rolldown/installed.ts';
import { newRun, type Run } from '../compile/link/run.ts';
import type { ModulesSetup } from '../compile/modules/modules.ts';
import { hasRenderHooks } from '../compile/link/hooks.ts';
import type { LateHooks } from '../compile/link/late-hooks.ts';
import { commonOutputOptions, type Generate } from '../compile/link/output-format.ts';
import { contentOf, isVerbatim } from '../compile/link/written-bundle.ts';
import { addressedPrefixes, serviceFor } from '../container/mappings.ts';
import { BOOTSTRAP_PREFIX } from '../container/built-in-services.ts';
import { runForPivots, storageFor } from '../container/pivot-runs.ts';
import { compareText } from '../diagnostics/report.ts';
import { withoutExtension } from '../files/paths.ts';
import { readListener } from '../files/reads.ts';
import { countSpecifiers } from '../lwc/resolve/known-specifiers.ts';
import { hasStyleAttribute } from '../lwc/written-imports.ts';
import { remember } from '../memo/remember.ts';
import type { Pivot } from '../service/contract.ts';
import { chunkMapOf } from '../syntax/source-map.ts';
import { amdUrls } from './amd-urls.ts';
import type { AppBuild } from './app-build.ts';
import { type AppBundle, type Chunk, SCRIPT_FOLDER } from './chunk.ts';
import { ChunkNames } from './chunk-addresses.ts';
import { chunkRules } from './chunk-rules.ts';
import { appCompileInput } from './compile-input.ts';

type Rendered = Pick<Run, 'options' | 'sources' | 'notes'>;

const MODULES_FOR_A_THREAD = 100;

/** The bundle of each pivot of the share. */
export function bundleApp(build: AppBuild): Promise<AppBundle[] | undefined> {
  const shared = {
    provided: build.provided,
    transformed: new Map(),
    cache: build.cache,
    shortcuts: build.shortcuts,
    output: build.container.output,
    // Rolldown reads a script in less time than it takes to find them.
    findsClosedParts: build.container.config.bundler !== 'rolldown',
  };
  const { config, services, share } = build.container;
  const sharing = chunkSharer();
  return runForPivots({ config, services, pivots: share }, async (pivot) => {
    const made = await bundleFor(pivot, build, shared);
    if (made) made.result.chunks = made.result.chunks.map(sharing);
    return made;
  });
}

/** Gives one object for the equal chunks of several bundles, so that they are kept, filled in and hashed once. */
function chunkSharer(): (chunk: Chunk) => Chunk {
  const withId = remember<string, Chunk[]>(() => []);
  return (chunk) => {
    const earlier = withId(chunk.id);
    const isSame = (other: Chunk): boolean => other.code === chunk.code && isDeepStrictEqual(other, chunk);
    const same = chunk.rendered ? undefined : earlier.find(isSame);
    if (!same) earlier.push(chunk);
    return same ?? chunk;
  };
}

async function bundleFor(
  pivot: Pivot,
  { container, report, routes, signal, progress, phases, inspect, lateHooks, engine }: AppBuild,
  shared: Omit<ModulesSetup, 'onUnresolved'>,
): Promise<{ result: AppBundle; consulted: Set<string> } | undefined> {
  const { config, services } = container;
  const options = container.compileOptions({ ...appCompileInput(config), pivot, signal });
  const run = newRun(options, {
    ...shared,
    onUnresolved: (specifier) => (serviceFor(specifier, container) ? 'allow' : 'fail'),
  });

  const roots = [...new Set(routes.flatMap(({ components }) => components))];
  const entries = [...new Set(routes.flatMap(({ bootstrap }) => bootstrap ?? []))];
  if (entries.length === 0)
    return {
      result: { chunks: [], entries: {}, assets: [], lightRoots: [], hasStyleAttributes: false },
      consulted: new Set(),
    };
  const inspection = inspect?.(run);
  let modules = 0;
  const watcher: Plugin = {
    name: 'quayside:progress',
    // This thread is idle while Rolldown links. With Rollup, it is only idle until the first template comes.
    buildEnd: (error) => (error ? undefined : void setImmediate(() => engine.startEarly())),
    renderStart() {
      phases.begin('render and minify');
      progress('minify', modules);
    },
  };
  phases.begin('check the cache');
  const outside = await loadOutsidePlugins(options, services);
  const hasUserPlugins = options.plugins.length + config.services.length > 0;
  const rolldown = config.bundler === 'rolldown' ? findRolldown(config.projectDir, config.format) : undefined;
  const result = await linkOrReuse(run, outside, {
    lateHooks,
    rolldown,
    onStart() {
      phases.begin('resolve, compile and tree-shake');
      if (isLarge(container)) {
        run.modules.transformer.expectMany();
        // The threads take a while to load their compilers, and this one would wait for them.
        setImmediate(() => container.labels.readAhead());
      }
      if (!rolldown) engine.startEarly();
      container.writeTypes();
    },
    onModule: () => progress('bundle', ++modules),
    input: Object.fromEntries(entries.map((entry) => [entry, entry])),
    isApplication: true,
    canFinishLate: true,
    plugins: [chunkRules(run, config, entries, roots), watcher, inspection?.plugin].flatMap(
      (each) => each ?? [],
    ),
    render: (generate) => render(generate, run, { roots, dir: config.buildDir, lateHooks }),
    withCode: (bundle, codes) => ({
      ...bundle,
      chunks: bundle.chunks.map((chunk) => ({
        ...chunk,
        ...codes.get(chunk.address?.fileName ?? `${chunk.id}.js`),
      })),
    }),
    inputs: [
      rolldown?.version,
      config.bundle,
      config.inlineConfig,
      config.preloadModules,
      addressedPrefixes(container),
      // Plugins are told these.
      hasUserPlugins && readListener() !== undefined,
      outside.some(hasRenderHooks) && config.buildDir,
    ],
    ...storageFor(pivot, run.sources.variants.consulted, container),
  }).finally(() => report.add(...run.report.list()));
  if (result) inspection?.finish(result);
  return result && { result, consulted: run.sources.variants.consulted };
}

/** Whether the project has enough modules to pay for a thread. */
function isLarge(container: AppBuild['container']): boolean {
  try {
    const { resolver, files } = container.inspect();
    return countSpecifiers(resolver, files) >= MODULES_FOR_A_THREAD;
  } catch {
    // A broken record is reported by the import that needs it.
    return false;
  }
}

async function render(
  generate: Generate,
  run: Rendered,
  { roots, dir, lateHooks }: { roots: string[]; dir: string; lateHooks: LateHooks },
): Promise<AppBundle> {
  const isAmd = run.options.format === 'amd';
  const names = new ChunkNames(run.notes.emitted, isAmd);
  let asksForUrls = false;
  const plugins = [
    { name: 'quayside:chunk-names', renderStart: () => names.reset() },
    isAmd && amdUrls(() => (asksForUrls = true)),
  ];
  const output = await generate({ ...outputOptionsFor(run, names), dir, plugins });
  return { ...resultOf(output, run, roots, names, lateHooks.wantsFiles), asksForUrls };
}

function outputOptionsFor(run: Rendered, names: ChunkNames): OutputOptions {
  const fileName = (chunk: PreRenderedChunk): string =>
    names.fileNameOf(chunk, `${SCRIPT_FOLDER}/${safeName(nameOf(chunk, run))}`);
  return {
    ...commonOutputOptions(run),
    // A plugin imports its prebuilt chunk from the top of the output, but the scripts are one folder down.
    paths: (id) => (id.startsWith('./') && run.notes.emitted.prebuilt.has(id.slice(2)) ? `.${id}` : ''),
    amd: { autoId: true, define: run.options.amd.define },
    // A map is attached once the provided values are in.
    sourcemap: run.options.sourcemap && 'hidden',
    entryFileNames: fileName,
    chunkFileNames: fileName,
    // The page preloads a chunk's whole closure, so a chunk need not repeat its imports' imports.
    hoistTransitiveImports: false,
  };
}

/** After the module that the chunk is for, or else after the last one in it, which tends to import the others. */
function nameOf({ facadeModuleId, moduleIds, name }: PreRenderedChunk, run: Rendered): string {
  const id = facadeModuleId ?? moduleIds.at(-1) ?? '';
  const [specifier] = specifiersOf(id, run);
  if (specifier?.startsWith(BOOTSTRAP_PREFIX))
    return specifier.slice(BOOTSTRAP_PREFIX.length).split('?', 1)[0] || 'start';
  if (specifier) return specifier;
  return run.sources.fileOf(id) ? path.parse(id).name : name;
}

function specifiersOf(id: string | null, run: Rendered): string[] {
  return [...(run.notes.specifiers.get(id ?? '') ?? [])].toSorted(compareText);
}

function resultOf(
  output: RollupOutput['output'],
  run: Rendered,
  roots: string[],
  names: ChunkNames,
  isShown: boolean,
): AppBundle {
  const rendered = output.filter((file): file is OutputChunk => !isVerbatim(file));
  const fileNames = new Set(rendered.map(({ fileName }) => fileName));
  const mapNames = new Set(rendered.map(({ sourcemapFileName }) => sourcemapFileName));
  const idOf = (name: string): string => (fileNames.has(name) ? name.replace(/\.js$/, '') : name);
  const isImported = (name: string): boolean =>
    rendered.some(({ imports, dynamicImports }) => [...imports, ...dynamicImports].includes(name));
  const toChunk = (chunk: OutputChunk): Chunk => {
    const { fileName, code, map, imports, dynamicImports, isEntry, facadeModuleId } = chunk;
    const [id, address] = [idOf(fileName), names.addressOf(chunk)];
    // The AMD loader follows no path out of the folder of scripts.
    const isOutside = address && run.options.format === 'amd' && !id.startsWith(`${SCRIPT_FOLDER}/`);
    return {
      id,
      stem: address?.placeholder ? id.replace(`.${address.placeholder}`, '') : id,
      code,
      map: chunkMapOf(map),
      imports: imports.map(idOf),
      dynamicImports: dynamicImports.map(idOf),
      specifiers: [
        ...(isEntry ? specifiersOf(facadeModuleId, run) : []),
        ...(isOutside && isImported(fileName) ? [`../${id}`] : []),
      ],
      address,
      rendered: isShown ? chunk : undefined,
    };
  };
  const verbatim = output.filter((file) => isVerbatim(file) && !mapNames.has(file.fileName));

  const chunks = rendered.map(toChunk);
  const entries: Record<string, string> = {};
  for (const chunk of chunks) {
    const bootstrap = chunk.specifiers.find((specifier) => specifier.startsWith(BOOTSTRAP_PREFIX));
    if (bootstrap) [entries[bootstrap], chunk.specifiers] = [chunk.id, []];
  }
  // The class may inherit its mode, or compute it. Its template has to state it.
  const isLight = (root: string): boolean => {
    const file = run.sources.resolver.resolve(root, undefined) ?? '';
    return (
      /\bstatic\s+renderMode\s*=\s*['"`]light/.test(run.sources.sourceOf(file) ?? '') ||
      /\slwc:render-mode\s*=\s*['"]?light/.test(run.sources.sourceOf(`${withoutExtension(file)}.html`) ?? '')
    );
  };
  return {
    chunks,
    entries,
    assets: verbatim.map((file) => [file.fileName, Buffer.from(contentOf(file)).toString('base64')]),
    verbatim: isShown ? verbatim : undefined,
    hasStyleAttributes: rendered.some(({ moduleIds }) =>
      moduleIds.some((id) => id.endsWith('.html') && hasStyleAttribute(run.sources.sourceOf(id) ?? '')),
    ),
    lightRoots: roots.filter(isLight),
  };
}
