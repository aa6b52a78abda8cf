import type { OutputOptions, Plugin, RollupOutput } from 'rollup';
import { untilAborted } from '../diagnostics/abort.ts';
import type { ServiceSet } from '../service/service-set.ts';
import type { Compilation } from './compilation.ts';
import { loadOutsidePlugins } from './outside-plugins.ts';
import { pluginsFor } from './plugins/index.ts';
import { runRollup } from './run-rollup.ts';

export interface BundleRequest {
  input: string | Record<string, string>;
  output: OutputOptions;
  /** Plugins of Quayside's own that only this kind of run has. */
  plugins?: Plugin[];
}

/** Bundles and minifies. If there is no output, the compilation's report says why. */
export async function bundle(
  compilation: Compilation,
  services: ServiceSet,
  request: BundleRequest,
): Promise<RollupOutput['output'] | undefined> {
  const { options, transformer } = compilation;
  try {
    const plugins = await pluginsFor(compilation, await loadOutsidePlugins(options, services));
    return await untilAborted(
      options.signal,
      runRollup(compilation, { ...request, plugins: [...plugins, ...(request.plugins ?? [])] }),
    );
  } finally {
    await transformer.close();
  }
}
