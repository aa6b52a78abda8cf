// Shows Vite the resolving of the step for modules.
import path from 'node:path';
import type { Plugin } from 'vite';
import { MISSING_MODULE } from '../compile/modules/ids.ts';
import { isBareSpecifier, parseDynamicImport } from '../compile/modules/inline-rules.ts';
import { serviceFor } from '../container/mappings.ts';
import { underBasePath } from '../container/public-urls.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { Report } from '../diagnostics/report.ts';
import { isScript } from '../files/file-types.ts';
import { isPathSpecifier } from '../lwc/resolve/candidates.ts';
import { ASKED, isForNode, viteIdOf } from './context.ts';
import { bundledAhead } from './dependency-scan.ts';
import { ADDRESSED_PREFIX, engineIdFor, MISSING_PREFIX } from './made-up.ts';
import { VIRTUAL } from './names.ts';
import type { Missing, ViteProject } from './project.ts';

/** Comes before the project's plugins: what is restricted or external is not theirs to resolve. */
export function firstResolver(project: ViteProject): Plugin {
  const { names, step, container } = project;
  return {
    name: 'quayside:imports',
    resolveId(request, from, options) {
      if (request.startsWith(VIRTUAL)) return request;
      const importer = names.fromVite(from);
      if (importer === undefined) return null;
      const { specifier } = parseDynamicImport(request);
      if (specifier !== request) return this.resolve(specifier, from, { ...options, skipSelf: false });
      const report = new Report();
      if (!step.reading(({ modules }) => modules.imports(report).isLeftAlone(specifier, importer)))
        return null;
      if (report.failed)
        return viteIdOf(missingModule(specifier, importer, report.list(), project.missing), this, project);
      // Node has no page to load an external from, so it takes the installed package, or a mock.
      if (isForNode(this)) return null;
      const url = container.config.externals.find((each) => each.specifier === specifier)?.url;
      if (url) return { id: underBasePath(url, container.config), external: 'absolute' };
      return project.vite.command === 'build' ? { id: specifier, external: true } : null;
    },
  };
}

/** Comes after them. It leaves ordinary packages to Vite, and asks Vite before it gives up. */
export function lastResolver(project: ViteProject): Plugin {
  const { names, step, container } = project;
  return {
    name: 'quayside:own-modules',
    resolveId(specifier, from, options) {
      return step.reading(async ({ modules }) => {
        const [{ sources }, { missing: known }] = [modules, project];
        const toVite = (id: string): string => viteIdOf(id, this, project);
        const importer =
          names.fromVite(from) ?? (from && path.isAbsolute(from) ? path.normalize(from) : undefined);
        const isAsked = Boolean(options.custom?.[ASKED]);
        const isScanned =
          'scan' in options && options.scan && importer && isScript(importer) && sources.isLwcFile(importer);
        const isOurs = isAsked || isScanned || names.fromVite(from) !== undefined;
        // From a page or one of Vite's stylesheets, a path may be a URL, and a template is a page.
        if (!isOurs && !isBareSpecifier(specifier)) return null;

        const report = project.newReport();
        const imports = modules.imports(report);
        const own = engineIdFor(specifier, importer, project) ?? (await imports.findOwn(specifier, importer));
        const id = own ?? (isOurs ? (await imports.findInstalled(specifier, importer))?.id : undefined);
        const missing = (): string => toVite(missingModule(specifier, importer, report.list(), known));
        if (id === MISSING_MODULE) return missing();
        project.tell(report.list());
        if (id !== undefined && (own || names.toVite(id, isForNode(this)))) return toVite(id);
        if (!isOurs) return null;

        const file = importer && sources.fileOf(importer);
        // Vite would mind neither variants nor letter case in a path.
        const isForVite = !imports.isLwcPath(specifier, importer) || specifier.includes('?');
        const vites = isForVite
          ? await this.resolve(specifier, file ?? from, { ...options, skipSelf: true })
          : null;
        if (vites)
          return id !== undefined && !isScanned && step.isCommonJs(id)
            ? bundledAhead(vites, specifier, this)
            : vites;
        if (id !== undefined) return toVite(id);

        // A plugin that asks has to hear that there is no such module.
        if (importer === undefined || (isAsked && !imports.isImplicit(specifier, importer))) return null;
        if (serviceFor(specifier, container)) return toVite(ADDRESSED_PREFIX + specifier);
        const last = imports.giveUp(specifier, importer);
        return last.id === MISSING_MODULE ? missing() : toVite(last.id);
      });
    },
  };
}

/**
 * The id for an import that leads nowhere. It fails only once it is loaded, so a test can mock a module that does not exist.
 * `missing` is the project's as it was when the search began.
 */
export function missingModule(
  specifier: string,
  importer: string | undefined,
  faults: Diagnostic[],
  missing: Missing,
): string {
  const id =
    MISSING_PREFIX +
    (isPathSpecifier(specifier)
      ? path.resolve(importer?.replace('\0', '') ?? '', '..', specifier)
      : specifier);
  missing.set(id, new Map(missing.get(id)).set(importer, faults));
  return id;
}
