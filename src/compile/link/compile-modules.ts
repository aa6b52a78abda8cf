// Shows Rollup the loading and compiling of the step for modules.
import path from 'node:path';
import type { Plugin, PluginContext, SourceDescription } from 'rollup';
import { withUniqueNames } from '../../lwc/shortcuts/unique-names.ts';
import { sourceKindOf, withoutScopedQuery } from '../../lwc/source-kind.ts';
import { chainMaps, mapToTopOfFile } from '../../syntax/source-map.ts';
import { syntaxFault } from '../modules/check-syntax.ts';
import { type Module, moduleOf } from '../modules/module.ts';
import type { HiddenBodies } from './hidden-bodies.ts';
import type { OutsideReach } from './hooks.ts';
import { OutsideView } from './outside-view.ts';
import type { Run } from './run.ts';
import { standInFor } from './stand-in.ts';
import type { TemplateTables } from './template-tables.ts';

type Compiling = Omit<Run, 'cache'>;

export function compileModules(
  run: Compiling,
  outside: OutsideReach,
  {
    bodies,
    tables,
    isOneFile,
  }: { bodies: HiddenBodies | undefined; tables: TemplateTables | undefined; isOneFile: boolean },
  /** Given where asking the bundler is slow. */
  mayHaveMeta: (id: string) => boolean = () => true,
): Plugin {
  const { modules, notes, report, options } = run;

  const view = new OutsideView(outside);

  /** The short cuts that spare Rollup work on what LWC has compiled. */
  function forRollup(module: Module): Module {
    const { code, job, isRewritten } = module;
    if (!job || !isRewritten) return module;
    const { allowed } = modules.transformer;
    const mayHide = job.kind !== 'script' && !module.staysWhole && allowed.has('hidden bodies', job);
    const stub = mayHide ? bodies?.hideWithStyles(job, code, outside) : undefined;
    if (stub !== undefined) return { ...module, code: stub, maps: [mapToTopOfFile(stub)] };
    const rest = bodies?.hideParts(module, outside.loadsOrTransforms(module.id)) ?? module;
    return allowed.has('unique names', job) ? { ...rest, code: withUniqueNames(rest.code, job) } : rest;
  }

  return {
    name: 'quayside:modules',

    load(id) {
      const module = modules.load(id, report, outside.loadsOrTransforms(id));
      // Rollup itself will read this one.
      if (!module && path.isAbsolute(id) && !id.includes('?commonjs-')) notes.hasUnseenInput = true;
      return module?.isBroken ? standInFor(id, run) : module?.code;
    },

    async transform(code, id) {
      if (notes.broken.has(id)) return null;
      const loaded = moduleOf(id, code);
      view.note(loaded, run.sources);
      const isPlain = mayHaveMeta(id) && Boolean(this.getModuleInfo(id)?.meta['quayside']?.plain);
      const style =
        bodies &&
        !isPlain &&
        sourceKindOf(withoutScopedQuery(id)) === 'style' &&
        modules.lwc.jobFor(loaded, report);
      if (style) await modules.lwc.settleShortcuts(style);
      if (style && bodies.canWaitFor(style)) {
        notes.add({ ...loaded, job: style, isRewritten: true });
        return { code: `export default ${bodies.hideLater(style)};`, map: mapToTopOfFile(';') };
      }

      const module = await modules.compile(loaded, report, {
        ...view.from(this, id),
        isPlain,
        canWaitFor: isOneFile ? undefined : (job) => bodies?.canWaitFor(job) ?? false,
      });
      if (module.isBroken) return standInFor(id, run);
      notes.add(module);
      const folded = tables && module.constantLike?.length ? await tables.fold(module) : module;
      return resultOf(forRollup(folded), code, options.sourcemap !== false);
    },
  };
}

/**
 * It comes after every plugin's transform. A bundler would end the run at the first syntax error, so this finds them
 * before it. `accepts` tells whether the bundler can read a module that is no valid ES module to Oxc.
 */
export function finishModules(
  run: Compiling,
  accepts: (context: PluginContext, code: string, id: string) => boolean = rollupAccepts,
): Plugin {
  const { modules, sources, notes, report, options } = run;
  return {
    name: 'quayside:finish-modules',
    transform: {
      order: 'post',
      handler(code, id) {
        const module = moduleOf(id, code);
        const fault = notes.compiled.has(id) ? undefined : syntaxFault(module, sources);
        if (!fault || accepts(this, code, id))
          return resultOf(modules.lower(module, report), code, options.sourcemap !== false);
        report.add(fault);
        return standInFor(id, run);
      },
    },
  };
}

function resultOf({ code, maps }: Module, given: string, wantsMap: boolean): SourceDescription | null {
  return code === given ? null : { code, map: wantsMap ? chainMaps(maps) : null };
}

function rollupAccepts(context: PluginContext, code: string): boolean {
  try {
    context.parse(code);
    return true;
  } catch {
    return false;
  }
}
