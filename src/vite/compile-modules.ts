// Shows Vite the loading and compiling of the step for modules.
import type { Plugin } from 'vite';
import { reachOf } from '../compile/link/hooks.ts';
import { OutsideView } from '../compile/link/outside-view.ts';
import { syntaxFault } from '../compile/modules/check-syntax.ts';
import { moduleOf } from '../compile/modules/module.ts';
import type { Modules } from '../compile/modules/modules.ts';
import type { Report } from '../diagnostics/report.ts';
import { isScript } from '../files/file-types.ts';
import { isInPackage, withSlashes } from '../files/paths.ts';
import { chainMaps } from '../syntax/source-map.ts';
import { type ViteContext, withOwnIds } from './context.ts';
import { madeUpCode, MISSING_PREFIX } from './made-up.ts';
import { VIRTUAL } from './names.ts';
import type { ViteProject } from './project.ts';

export function compileModules(project: ViteProject): Plugin {
  const { names, step, options, container } = project;
  const reach = reachOf(project.plugins);
  const view = new OutsideView(reach);

  /** Does the work if the module is Quayside's, and throws what that reports. */
  async function onModule<Result>(
    context: ViteContext,
    viteId: string,
    work: (id: string, modules: Modules, report: Report) => Promise<Result>,
  ): Promise<Result | undefined> {
    const id = names.fromVite(viteId);
    // Another kind of file is for whichever plugin knows it, Vite's own included.
    if (id === undefined || !(viteId.startsWith(VIRTUAL) || isScript(id))) return undefined;
    return project.readingFor(context, viteId, () =>
      step.reading(async ({ modules, report: shared }) => {
        const report = project.newReport();
        const result = await work(id, modules, report).catch(
          (error: unknown) => void report.addThrown(error),
        );
        report.add(...shared.list(), ...container.assets.warnings);
        if (report.failed) project.changes?.noteFailure(viteId);
        project.tell(report.list());
        return result;
      }),
    );
  }

  return {
    name: 'quayside:modules',

    load(viteId) {
      return onModule(this, viteId, async (id, modules, report) => {
        // The import was resolved before the last change, which may be what it was missing.
        if (id.startsWith(MISSING_PREFIX) && !project.missing.has(id)) project.changes?.tryAgain(viteId);
        await step.prepareFor(id, modules);
        const code =
          (await madeUpCode(id, project, report)) ??
          modules.load(id, report, reach.loadsOrTransforms(id))?.code;
        return code === undefined ? undefined : { code, moduleType: 'js' };
      });
    },

    transform(code, viteId) {
      return onModule(this, viteId, async (id, modules, report) => {
        const { sources } = modules;
        const loaded = moduleOf(id, code);
        view.note(loaded, sources);
        const module = await modules.compile(loaded, report, {
          ...view.from(withOwnIds(this, project), id),
          isPlain: Boolean(this.getModuleInfo(viteId)?.meta?.['quayside']?.plain),
          keepsImports: project.isUnderTest,
        });
        project.compilers.storeSoon();
        const file = sources.fileOf(id);
        const isUnread = file && !module.job && !module.isBroken && !isInPackage(file, sources.projectDir);
        const fault = isUnread ? syntaxFault(module, sources) : undefined;
        if (fault) report.add(fault);
        if (module.code === code) return undefined;
        const origin = file && { sources: [withSlashes(sources.nameOf(id))], sourcesContent: [code] };
        const map = options.sourcemap ? { ...chainMaps(module.maps), ...origin } : { mappings: '' as const };
        return { code: module.code, map, moduleType: 'js' };
      });
    },
  };
}
