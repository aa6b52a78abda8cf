import type { Plugin, RollupOutput } from 'rollup';
import { portableKey } from '../cache/portable.ts';
import { untilAborted } from '../diagnostics/abort.ts';
import type { ServiceSet } from '../service/service-set.ts';
import type { Compilation } from './compilation.ts';
import { loadOutsidePlugins } from './outside-plugins.ts';
import { pluginsFor } from './plugins/index.ts';
import { type BundleRequest, runRollup } from './run-rollup.ts';
import { replayRun, type StoredRun, storeRun } from './stored-run.ts';

type Output = RollupOutput['output'];

/** Bundles and minifies. If there is no output, the compilation's report says why. */
export async function bundle(
  compilation: Compilation,
  services: ServiceSet,
  request: BundleRequest,
): Promise<Output | undefined> {
  return run(compilation, await loadOutsidePlugins(compilation.options, services), request);
}

export interface ReusableRequest<Result> extends BundleRequest {
  /** What to keep of the output. It must survive JSON. */
  summarize: (output: Output) => Result;
  /** Whatever the request depends on beside the compilation's options. */
  inputs: unknown;
  projectDir: string;
  /** Folders that a build itself creates, and that no import leads into unnoticed. */
  unseen: string[];
}

/** The same, unless the cache holds a run that nothing has changed for. */
export async function bundleOrReuse<Result>(
  compilation: Compilation,
  services: ServiceSet,
  request: ReusableRequest<Result>,
): Promise<Result | undefined> {
  const { options, setup, report, toolchain } = compilation;
  const outside = await loadOutsidePlugins(options, services);
  // A plugin that does not state its inputs may do anything, so it has to run.
  const cache = outside.every((plugin) => typeof plugin.cacheKey === 'string') ? setup.cache : undefined;
  const { plugins: _plugins, services: _services, signal: _signal, workers: _workers, ...settings } = options;
  const { include, exclude } = options.lwcOptions;
  const plugins = outside.map(({ name, cacheKey }) => [name, cacheKey]);
  const key = [
    'run',
    portableKey(
      [
        settings,
        (include ?? exclude) && process.cwd(),
        toolchain.version,
        plugins,
        request.input,
        request.inputs,
      ],
      request.projectDir,
    ),
  ];
  const unseen = new Set(request.unseen);

  const stored = cache?.read<StoredRun<Result>>(key);
  const reused = stored && (await untilAborted(options.signal, replayRun(stored, compilation, unseen)));
  if (reused !== undefined) return reused;

  const output = await run(compilation, outside, request);
  const result = output && request.summarize(output);
  if (result !== undefined && !report.failed && compilation.asked.isComplete)
    cache?.write(key, storeRun(result, compilation, unseen));
  return result;
}

async function run(
  compilation: Compilation,
  outside: Plugin[],
  request: BundleRequest,
): Promise<Output | undefined> {
  const { options, transformer } = compilation;
  try {
    const plugins = [...(await pluginsFor(compilation, outside)), ...(request.plugins ?? [])];
    return await untilAborted(options.signal, runRollup(compilation, { ...request, plugins }));
  } finally {
    await transformer.close();
  }
}
