import type { Plugin } from 'rollup';
import { untilAborted } from '../diagnostics/abort.ts';
import type { Compilation } from './compilation.ts';
import { HiddenBodies } from './plugins/hidden-bodies.ts';
import { pluginsFor } from './plugins/index.ts';
import { type BundleRequest, runRollup } from './run-rollup.ts';

/** Bundles and minifies. If there is no output, the compilation's report says why. */
export async function bundle<Result>(
  compilation: Compilation,
  outside: Plugin[],
  request: BundleRequest<Result>,
): Promise<{ output: Result | undefined; bodies: HiddenBodies | undefined }> {
  const { options, transformer } = compilation;
  const bodies = HiddenBodies.arePossible(options, [...outside, ...(request.plugins ?? [])])
    ? new HiddenBodies(compilation)
    : undefined;
  try {
    const plugins = [...(await pluginsFor(compilation, outside, bodies)), ...(request.plugins ?? [])];
    return {
      output: await untilAborted(options.signal, runRollup(compilation, { ...request, plugins })),
      bodies,
    };
  } finally {
    await transformer.close();
  }
}
