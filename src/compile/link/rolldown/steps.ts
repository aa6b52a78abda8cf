// Shows Rolldown the loading and compiling of the step for modules. Each call from native code costs more than most
// steps do, so Quayside's plugins are run one after the other inside a single hook.
import { readFileSync } from 'node:fs';
import type { Plugin, PluginContext, SourceDescription, TransformPluginContext } from 'rollup';
import { chainMaps, type StepMap, stepMap } from '../../../syntax/source-map.ts';
import { compileModules, finishModules } from '../compile-modules.ts';
import { handlerOf, idPatternsOf, reachOf, transformsLate } from '../hooks.ts';
import type { PluginSetup } from '../plugins.ts';
import type { Run } from '../run.ts';
import type { Graph } from './graph.ts';
import { interop, interopCode, isValidCommonJs } from './interop.ts';

/** The module of Rolldown's own helpers. */
export const RUNTIME = '\0rolldown/runtime.js';

type Compiled = SourceDescription & { moduleType: 'js' };

/** `watchers` have a `transform` hook that is to see each compiled module. */
export function moduleSteps(
  run: Run,
  graph: Graph,
  setup: PluginSetup,
  watchers: Plugin[],
  onModule?: () => void,
): Plugin[] {
  const { outside } = setup;
  const reach = reachOf(outside);
  const compiling = compileModules(
    run,
    reach,
    setup,
    (id) => reach.loadsOrTransforms(id) || graph.hasMeta(id),
  );
  const early = [compiling, ...watchers];
  const late: Plugin[] = [
    interop(run),
    finishModules(run, (_, code, id) => isValidCommonJs(id, code, run)),
    {
      name: 'quayside:done',
      transform(code, id) {
        if (!run.notes.isMarkup(id)) graph.noteCode(id, code);
        onModule?.();
      },
    },
  ];
  const all = [...early, ...late];
  /** The modules that no outside plugin has a say in. They are kept, since Rolldown may have to start again. */
  const finished = new Map<string, Compiled>();

  async function through(
    steps: Plugin[],
    context: PluginContext,
    given: string,
    id: string,
  ): Promise<[string, StepMap | undefined]> {
    let code = given;
    const maps: StepMap[] = [];
    for (const { transform } of steps) {
      const result = (await handlerOf(transform)?.call(context as TransformPluginContext, code, id, {
        attributes: {},
      })) as SourceDescription | null | undefined;
      code = result?.code ?? code;
      if (result?.map) maps.push(stepMap(result.map as StepMap));
    }
    return [code, run.options.sourcemap && maps[0] ? chainMaps(maps) : undefined];
  }

  /** For a module that an outside plugin has a say in. Rolldown calls it for no other. */
  const afterOthers = (name: string, steps: Plugin[], order: 'post' | null): Plugin => ({
    name,
    transform: {
      order,
      filter: { id: idPatternsOf(outside.flatMap(({ load, transform }) => [load, transform])) },
      async handler(given, id): Promise<Compiled | null> {
        if (id === RUNTIME || finished.has(id)) return null;
        const [code, map = null] = await through(steps, this, given, id);
        return { code, map, moduleType: 'js' };
      },
    },
  });

  async function load(context: PluginContext, id: string): Promise<Compiled> {
    const madeUp = interopCode(id);
    if (madeUp !== undefined) return keep(id, { code: madeUp });
    const loaded =
      (await handlerOf(compiling.load)?.call(context, id, { attributes: {} })) ?? readFileSync(id, 'utf8');
    const source = typeof loaded === 'string' ? loaded : loaded.code;
    if (reach.loadsOrTransforms(id)) return { code: source, moduleType: 'js' };
    const [code, map] = await through(all, context, source, id);
    return keep(id, { code, map: map && { ...map, sources: [id], sourcesContent: [source] } });
  }

  function keep(id: string, result: SourceDescription): Compiled {
    const compiled: Compiled = { ...result, moduleType: 'js' };
    finished.set(id, compiled);
    return compiled;
  }

  const loader: Plugin = {
    name: 'quayside:load',
    load(id) {
      return finished.get(id) ?? load(this, id);
    },
  };
  return outside.some(transformsLate)
    ? [
        loader,
        afterOthers('quayside:modules', early, null),
        afterOthers('quayside:finish-modules', late, 'post'),
      ]
    : [loader, afterOthers('quayside:modules', all, null)];
}
