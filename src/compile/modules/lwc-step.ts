import path from 'node:path';
import { designSystemMissing } from '../../diagnostics/dx-messages.ts';
import { placed } from '../../diagnostics/place.ts';
import { diagnosticsOf, type Report } from '../../diagnostics/report.ts';
import type { ShortcutLog } from '../../diagnostics/shortcut-log.ts';
import { isSass } from '../../files/file-types.ts';
import { isInPackage } from '../../files/paths.ts';
import { metaApiVersions } from '../../lwc/api-version.ts';
import {
  BASE_COMPONENTS,
  DESIGN_SYSTEM,
  firstUseOfDesignSystem,
  LATEST_API_VERSION,
  needsSyntheticInternals,
} from '../../lwc/lightning.ts';
import { implicitStylesOf, withoutImplicitStyle } from '../../lwc/shortcuts/implicit-styles.ts';
import {
  implicitImportsOf,
  type SourceKind,
  sourceKindOf,
  withoutScopedQuery,
} from '../../lwc/source-kind.ts';
import type { Transformed, TransformJob } from '../../lwc/transform/job.ts';
import type { Transformer } from '../../lwc/transform/transformer.ts';
import { placedAtOrigin } from '../../syntax/derived-text.ts';
import { mapToTopOfFile, movedBack } from '../../syntax/source-map.ts';
import type { Markup } from './assets/markup.ts';
import { checkCompanions, checkOrdinary } from './check-sources.ts';
import { broken, type Module, rewritten } from './module.ts';
import type { Sources } from './sources.ts';

const IMPORTING_ORDER: SourceKind[] = ['script', 'template', 'style'];

export interface LwcStepOptions {
  apiVersionFromMeta: boolean;
  /** Whether the run's API version is a project's, which does not hold for the base components. */
  hasProjectApiVersion: boolean;
  /** Whether a package's stylesheets get onto the page, by this job or perhaps by a plugin. */
  mayApplyStyles: boolean;
  markup: Markup;
}

/** Sends component scripts, templates and stylesheets through the LWC compilers. */
export class LwcStep {
  readonly #sources: Sources;
  readonly #transformer: Transformer;
  readonly #log: ShortcutLog;
  readonly #markup: Markup;
  readonly #mayApplyStyles: boolean;
  readonly #hasProjectApiVersion: boolean;
  readonly #apiVersionIn: ((folder: string) => number | undefined) | undefined;

  constructor(
    sources: Sources,
    transformer: Transformer,
    log: ShortcutLog,
    { apiVersionFromMeta, hasProjectApiVersion, mayApplyStyles, markup }: LwcStepOptions,
  ) {
    this.#sources = sources;
    this.#transformer = transformer;
    this.#log = log;
    this.#markup = markup;
    this.#hasProjectApiVersion = hasProjectApiVersion;
    this.#mayApplyStyles = mayApplyStyles;
    this.#apiVersionIn = apiVersionFromMeta ? metaApiVersions(sources.files) : undefined;
  }

  /** What the compilers are to be given. Nothing, if the module is not theirs. */
  jobFor({ id, code }: Pick<Module, 'id' | 'code'>, report: Report): TransformJob | undefined {
    const { baseDir, files, resolver, isIncluded, sourceOf } = this.#sources;
    const named = withoutScopedQuery(id);
    const kind = id.includes('\0') ? undefined : sourceKindOf(named);
    if (!kind || !isIncluded(named)) return undefined;
    const isOrdinary = path.isAbsolute(named) && !resolver.ownership.ownerOf(named);
    // In an ordinary package, a template or stylesheet belongs to whichever plugin took it on. So does Sass anywhere.
    if (isOrdinary && kind === 'script') return undefined;
    if ((isOrdinary || isSass(named)) && code !== sourceOf(id)) return undefined;

    const file = path.isAbsolute(named) ? named : path.join(baseDir, named);
    const { namespace, name } = resolver.componentNameOf(file);
    let apiVersion: number | undefined;
    try {
      apiVersion = this.#apiVersionOf(path.dirname(file));
    } catch (error) {
      report.addThrown(error);
    }
    const scoped = named !== id;
    const job = {
      namespace,
      name,
      kind,
      file,
      filename: files.nameOf(file),
      source: code,
      scoped,
      apiVersion,
    };
    return kind === 'script' && needsSyntheticInternals(namespace, code)
      ? { ...job, syntheticInternals: true }
      : job;
  }

  #apiVersionOf(folder: string): number | undefined {
    const { packages } = this.#sources;
    return this.#hasProjectApiVersion && packages.nearestManifest(folder)?.['name'] === BASE_COMPONENTS
      ? LATEST_API_VERSION
      : this.#apiVersionIn?.(folder);
  }

  #checkDesignSystem({ kind, file, filename }: TransformJob, source: string, report: Report): void {
    const { missingPackages, homeDir } = this.#sources;
    if (kind !== 'template' || !missingPackages.includes(DESIGN_SYSTEM) || isInPackage(file, homeDir)) return;
    const offset = firstUseOfDesignSystem(source, !missingPackages.includes(BASE_COMPONENTS));
    if (offset !== undefined)
      report.add(placed(designSystemMissing(missingPackages), filename, source, offset));
  }

  /** The jobs of the files that a script's template and its stylesheets would be, where they exist. */
  companionsOf(file: string, report: Report): TransformJob[] {
    const idsOf = (importer: string): string[] =>
      implicitImportsOf(importer).map((specifier) => path.join(path.dirname(importer), specifier));
    return idsOf(file)
      .flatMap((template) => [template, ...idsOf(template)])
      .flatMap((id) => {
        const code = this.#sources.sourceOf(id);
        const job = code === undefined ? undefined : this.jobFor({ id, code }, report);
        return job && this.#markup.isPlain(job) ? [job] : [];
      });
  }

  /** Finds out which short cuts a file may take. Its template and stylesheets may start with it, so it settles theirs too. */
  async settleShortcuts({ kind, file }: TransformJob): Promise<void> {
    const { allowed } = this.#transformer;
    const kinds = IMPORTING_ORDER.slice(IMPORTING_ORDER.indexOf(kind));
    const pending = kinds.flatMap((each) => allowed.settle({ kind: each, file }) ?? []);
    if (pending.length > 0) await Promise.all(pending);
    for (const each of kinds) for (const [name, reason] of allowed.reasons(each)) this.#log.off(name, reason);
  }

  /** `hasStyle` tells whether an implicit stylesheet exists, since a plugin may supply one, say from a Sass file. */
  async compile(
    module: Module,
    job: TransformJob | undefined,
    hasStyle: (specifier: string) => boolean | Promise<boolean>,
    report: Report,
  ): Promise<Module> {
    const sources = this.#sources;
    const source = sources.sourceOf(module.id) ?? module.code;
    if (!job) {
      if (sourceKindOf(module.id) === 'script' && sources.fileOf(module.id) && sources.isIncluded(module.id))
        report.add(...checkOrdinary(module, this.#mayApplyStyles, sources));
      return module;
    }
    if (path.isAbsolute(module.id)) report.add(...checkCompanions(job.file, source, sources.files));
    this.#checkDesignSystem(job, source, report);

    const compiled = this.#markup.isPlain(job)
      ? withResult(module, job, await this.#transform(job), source, report)
      : await this.#compilePrepared(module, job, report);
    const mayDropStyles = job.kind === 'template' && this.#transformer.allowed.has('implicit styles', job);
    let { code } = compiled;
    for (const style of mayDropStyles ? implicitStylesOf(code) : [])
      if (!(await hasStyle(style.specifier))) code = withoutImplicitStyle(code, style);
    return { ...compiled, code };
  }

  async #compilePrepared(module: Module, written: TransformJob, report: Report): Promise<Module> {
    const prepared = await this.#markup.prepare(written, report).catch((error: unknown) => {
      report.add(
        ...diagnosticsOf(error).map((each) => (each.filename ? each : placed(each, written.filename))),
      );
    });
    if (!prepared) return broken(module);
    const { derived } = prepared;
    const job = { ...written, source: derived.text };
    const { code, diagnostics } = await this.#transform(job);
    for (const each of diagnostics)
      report.add(
        each.location ? placedAtOrigin(each, derived.originOf(each.location), this.#sources.files) : each,
      );
    if (code === undefined) return broken(module);
    const { code: finished, staysWhole } = this.#markup.finish(code, prepared);
    return { ...rewritten(module, { code: finished, map: mapToTopOfFile(finished) }), job, staysWhole };
  }

  /** A class that extends an import is first taken for a component, as most are. */
  async #transform(job: TransformJob): Promise<Transformed> {
    const first = await this.#transformer.transform(job);
    const plainImports = first.parents ? await this.#sources.plainImports(first.parents, job.file) : [];
    const result =
      plainImports.length > 0 ? await this.#transformer.transform({ ...job, plainImports }) : first;
    if (result.doubt) this.#log.off('fast path', result.doubt, job.file);
    return result;
  }
}

/** The module as the compilers have left it. Their diagnostics are moved back to `source`, the file as it is written. */
export function withResult(
  module: Module,
  job: TransformJob,
  { code, map, diagnostics, constantLike, closedParts }: Transformed,
  source: string,
  report: Report,
): Module {
  report.add(...diagnostics.map((each) => movedBack(each, module.maps, source)));
  if (code === undefined) return broken(module);
  return { ...(map ? rewritten(module, { code, map }) : module), job, constantLike, closedParts };
}
