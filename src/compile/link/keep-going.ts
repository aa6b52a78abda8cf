import type { ObjectHook, Plugin } from 'rollup';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import type { Run } from './run.ts';
import { withMembers } from './outside-plugins.ts';
import { describeError, type Describing } from './rollup-logs.ts';
import { standInFor } from './stand-in.ts';
import { wrapHook } from './hooks.ts';
import { MISSING_MODULE } from '../modules/ids.ts';

/** Makes a plugin's failure on one import or one file a diagnostic, where Rollup would end the run at it. */
export function keepGoing(plugin: Plugin, run: Describing & Pick<Run, 'report'>): Plugin {
  const describe = (error: unknown, hook: string, id?: string): Diagnostic[] =>
    describeError(error, run, { plugin: plugin.name, hook, ...(id && { id }) });
  const giveUpOn = (id: string, error: unknown, hook: string): ReturnType<typeof standInFor> => {
    run.report.add(...describe(error, hook, id));
    return standInFor(id, run);
  };
  const transform = guarded(
    plugin.transform,
    (error, _code, id) => giveUpOn(id, error, 'transform'),
    (_code, id) => run.notes.broken.has(id),
  );

  return withMembers(plugin, {
    resolveId: guarded(plugin.resolveId, (error, specifier, importer) => {
      for (const problem of describe(error, 'resolveId'))
        run.report.add(run.sources.atImport(problem, importer, specifier));
      return MISSING_MODULE;
    }),
    load: guarded(plugin.load, (error, id) => giveUpOn(id, error, 'load')),
    transform,
  });
}

function guarded<Handler extends (...args: never[]) => unknown>(
  hook: ObjectHook<Handler> | undefined,
  recover: (error: unknown, ...args: Parameters<Handler>) => unknown,
  skips?: (...args: Parameters<Handler>) => boolean,
): ObjectHook<Handler> | undefined {
  return (
    hook &&
    wrapHook(hook, (call, args) => {
      try {
        const result = skips?.(...args) ? null : call();
        return result instanceof Promise ? result.catch((error: unknown) => recover(error, ...args)) : result;
      } catch (error) {
        return recover(error, ...args);
      }
    })
  );
}
