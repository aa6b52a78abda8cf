import type { RollupOutput } from 'rollup';
import { untilAborted } from '../diagnostics/abort.ts';
import type { ServiceSet } from '../service/service-set.ts';
import type { Compilation } from './compilation.ts';
import { loadOutsidePlugins } from './outside-plugins.ts';
import { pluginsFor } from './plugins/index.ts';
import { type BundleRequest, runRollup } from './run-rollup.ts';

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
