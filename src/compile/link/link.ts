import type { Plugin } from 'rollup';
import { untilAborted } from '../../diagnostics/abort.ts';
import { HiddenBodies } from './hidden-bodies.ts';
import { pluginsFor } from './plugins.ts';
import type { Run } from './run.ts';
import { type LinkRequest, runRollup } from './run-rollup.ts';

/** The second of the two steps: from modules to minified chunks. If there is no output, the run's report says why. */
export async function link<Result>(
  run: Run,
  outside: Plugin[],
  request: LinkRequest<Result>,
): Promise<{ output: Result | undefined; bodies: HiddenBodies | undefined }> {
  const { options, modules, report } = run;
  const { plugins: own = [], isOneFile = false } = request;
  const bodies = HiddenBodies.arePossible(options, [...outside, ...own]) ? new HiddenBodies(run) : undefined;
  const imports = modules.imports(report);
  // Ending the threads once all is compiled frees their memory before Rollup renders.
  const freeing: Plugin = {
    name: 'quayside:free-compilers',
    buildEnd: () => (bodies ? undefined : modules.rest()),
  };
  try {
    const plugins = [...pluginsFor(run, imports, { outside, bodies, isOneFile }), freeing, ...own];
    return {
      output: await untilAborted(options.signal, runRollup(run, imports, { ...request, plugins })),
      bodies,
    };
  } finally {
    await modules.rest();
  }
}
