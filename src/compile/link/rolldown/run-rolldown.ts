import type * as Rolldown from 'rolldown';
import type { OutputOptions, Plugin, PluginContext, RollupLog, RollupOutput } from 'rollup';
import { hookNotInRolldown } from '../../../diagnostics/bundler-messages.ts';
import { LOG, throwErrors, WARNING } from '../../../diagnostics/diagnostic.ts';
import type { Imports } from '../../modules/resolve.ts';
import { keepBarrel } from '../barrels.ts';
import { contextWith, reachOf } from '../hooks.ts';
import { importAttributes } from '../import-attributes.ts';
import { keepGoing } from '../keep-going.ts';
import { minify } from '../minify.ts';
import { nodeGlobals } from '../node-globals.ts';
import type { Generate } from '../output-format.ts';
import type { PluginSetup } from '../plugins.ts';
import { noteWatchFiles, type Run } from '../run.ts';
import type { LinkRequest } from '../run-rollup.ts';
import type { OutputFile } from '../written-bundle.ts';
import { Graph } from './graph.ts';
import type { InstalledRolldown } from './installed.ts';
import { ENGINE, withPlainRequire } from './interop.ts';
import { reportErrors, reportLog, UNWANTED_CHECKS } from './logs.ts';
import { isRetry, OrderKeeper } from './order.ts';
import { outputOptionsOf, plainFile } from './output.ts';
import { outsideForRolldown } from './outside.ts';
import { resolvers } from './resolvers.ts';
import { moduleSteps } from './steps.ts';
import { TOP_LEVEL_THIS, topLevelThis } from './top-level-this.ts';

const MISSING_HOOKS = ['renderDynamicImport', 'resolveImportMeta'] as const;

/** The one place that calls Rolldown. It links applications only. If there is no output, the report says why. */
export async function runRolldown<Result>(
  { url }: InstalledRolldown,
  run: Run,
  imports: Imports,
  request: LinkRequest<Result>,
  setup: PluginSetup,
): Promise<Result | undefined> {
  const { options, report, sources, notes } = run;
  for (const plugin of setup.outside)
    for (const hook of MISSING_HOOKS) if (plugin[hook]) report.add(hookNotInRolldown(plugin.name, hook));
  if (report.failed) return undefined;

  const graph = new Graph();
  // Nearly every module imports the engine, and each question to a plugin is a call from native code.
  const external =
    imports.rules.isExternal(ENGINE, '') && !imports.rules.isRestricted(ENGINE) ? [ENGINE] : [];
  graph.noteExternals(external);
  let finalContext: PluginContext | undefined;
  const ending: Plugin = {
    name: 'quayside:end-of-modules',
    buildEnd(error) {
      finalContext = contextWith(this, {});
      for (const id of error ? [] : graph.withoutEffects()) keepBarrel(this.getModuleInfo(id));
    },
    renderStart() {
      throwErrors(report.list());
    },
  };
  const order = new OrderKeeper(run);
  const inspector = order.plugin(
    (id) => finalContext?.getModuleInfo(id) ?? null,
    // Ending the threads frees their memory before the minifier starts.
    () => (setup.bodies ? undefined : run.modules.rest()),
  );
  const { rolldown } = (await import(url)) as typeof Rolldown;
  const bundle = await rolldown({
    input: request.input,
    external,
    cwd: sources.baseDir,
    plugins: [
      inspector,
      topLevelThis(run),
      pluginsFor(run, imports, graph, setup, { ...request, plugins: [ending, ...(request.plugins ?? [])] }),
    ] as Rolldown.Plugin[],
    preserveEntrySignatures: 'allow-extension',
    // Quayside finds and compiles every file, so Rolldown is to look for none.
    resolve: { modules: [], extensions: [] },
    tsconfig: false,
    context: TOP_LEVEL_THIS,
    // For the code that Rolldown adds.
    transform: { target: options.target as string | string[] | undefined },
    experimental: { attachDebugInfo: 'none' },
    checks: UNWANTED_CHECKS,
    onLog: (level, log) => reportLog(log as RollupLog, level === 'warn' ? WARNING : LOG, imports, run),
  });

  const attempt = (output: OutputOptions): Promise<Rolldown.RolldownOutput> =>
    bundle.generate({ ...outputOptionsOf(output), strictExecutionOrder: order.isStrict });
  const generate: Generate = async (given) => {
    const { output } = await attempt(given).catch((error: unknown) => {
      if (isRetry(error)) return attempt(given);
      throw error;
    });
    const files = output as unknown as OutputFile[];
    const names = new Set(files.map(({ fileName }) => fileName));
    const exists = (name: string): boolean => names.has(name) || graph.isExternal(name);
    return files.map((file) =>
      plainFile(file, notes.emitted.prebuilt.has(file.fileName), exists),
    ) as RollupOutput['output'];
  };
  try {
    const result = await request.render(generate);
    return report.failed ? undefined : result;
  } catch (thrown) {
    if (!options.signal?.aborted) await reportErrors(thrown, finalContext, imports, run);
    return undefined;
  } finally {
    noteWatchFiles(await bundle.watchFiles, run);
    await bundle.close();
  }
}

/** Every plugin of a run, in order. */
function pluginsFor(
  run: Run,
  imports: Imports,
  graph: Graph,
  setup: PluginSetup,
  { plugins: own = [], onModule }: LinkRequest<unknown>,
): Plugin[] {
  const { options } = run;
  const { first, last } = resolvers(imports, run, graph, reachOf(setup.outside).resolves);
  const globals = nodeGlobals(run, withPlainRequire);
  const plugins = [
    setup.bodies?.plugin(),
    first,
    ...outsideForRolldown(setup.outside.map((plugin) => keepGoing(plugin, run))),
    ...moduleSteps(run, graph, setup, globals ? [globals] : [], onModule),
    last,
    globals && { ...globals, transform: undefined },
    graph.serve(importAttributes(run, options.target), () => graph.hasAttributes),
    setup.finishesLate ? undefined : minify(options, run.cache),
    ...own.map((plugin) => graph.serve(plugin)),
  ];
  return plugins.filter((plugin) => plugin !== undefined);
}
