import path from 'node:path';
import type { CacheStore } from '../../cache/cache-store.ts';
import type { Report } from '../../diagnostics/report.ts';
import { ShortcutLog } from '../../diagnostics/shortcut-log.ts';
import { isAsset, isScript, isStylesheet } from '../../files/file-types.ts';
import { globMatcher } from '../../globs/globs.ts';
import { sassFor } from '../../lwc/resolve/candidates.ts';
import { isListed } from '../../lwc/shortcuts/listed.ts';
import { withoutScopedQuery } from '../../lwc/source-kind.ts';
import type { TransformJob, TransformSettings } from '../../lwc/transform/job.ts';
import { type TransformedFiles, Transformer } from '../../lwc/transform/transformer.ts';
import { Preprocessor } from '../../styles/preprocessor.ts';
import { isTypeScript } from '../../typescript/options.ts';
import type { CompileOptions } from '../options.ts';
import { compileFileModule } from './assets/file-modules.ts';
import { AssetLinks, linkerFor } from './assets/linker.ts';
import { Markup } from './assets/markup.ts';
import { withoutDecorators } from './decorators.ts';
import { globalReplacer } from './define.ts';
import { throughLoader } from './dynamic-loader.ts';
import { FILE_PREFIX, PROVIDED_PREFIX } from './ids.ts';
import { inlinePrimitives } from './inline-primitives.ts';
import { inlineRules } from './inline-rules.ts';
import { fromJson } from './json.ts';
import { load } from './load.ts';
import { lowerSyntax } from './lower-syntax.ts';
import { LwcStep } from './lwc-step.ts';
import type { Module } from './module.ts';
import type { Provided, ProvidedData } from './provided-data.ts';
import { Imports, type ResolveRules } from './resolve.ts';
import { namesFiles, withFilesWrittenOut } from './scripts/script-files.ts';
import { type OutputFolder, Sources } from './sources.ts';
import { typeStripper, withoutTypes } from './typescript.ts';

/** What differs from job to job, beside the options. */
export interface ModulesSetup {
  provided: ProvidedData;
  onUnresolved: ResolveRules['onUnresolved'];
  /** Files that have been compiled for the same job, under another pivot or before an edit. */
  transformed?: TransformedFiles;
  cache?: CacheStore | undefined;
  output?: OutputFolder;
  shortcuts?: ShortcutLog | undefined;
  /** Set where the entry is often all there is. Under an LWC that is not listed, a probe would cost more than it could save on that. */
  sparesEntry?: boolean;
  /** Set where the bundler is to be spared the closed parts of scripts. */
  findsClosedParts?: boolean;
  /** Gives compilers that outlive this step, and that their owner closes. */
  transformerFor?: (settings: TransformSettings) => Transformer;
}

/** What the caller's plugins have to do with the module that is being compiled. */
export interface PluginsView {
  /** A plugin has said that it is no LWC code. */
  isPlain?: boolean;
  /** Provided primitives stay imports, so that a test can mock them. */
  keepsImports?: boolean;
  /** Nothing, if no plugin has a say in this specifier. Else a way to ask them whether it leads anywhere. */
  askerFor?: (specifier: string) => (() => Promise<boolean>) | undefined;
  /** Whether the plugins leave a stylesheet as it is. */
  leavesAlone?: (file: string) => Promise<boolean>;
  /** Asks every plugin, and gives the id of the module that a specifier leads to. */
  idOf?: (specifier: string) => Promise<string | undefined>;
  /**
   * Given this, a script's template and stylesheets start to compile with it. It tells whether the caller
   * can do without the code of one of them for a while.
   */
  canWaitFor?: ((job: TransformJob) => boolean) | undefined;
}

/**
 * The first of the two steps: where does this specifier lead, and what JavaScript is this file? It knows no
 * bundler and holds no module's faults, so it can serve one bundle or a dev server's whole life.
 */
export class Modules {
  readonly sources: Sources;
  readonly provided: ProvidedData;
  readonly transformer: Transformer;
  readonly lwc: LwcStep;
  readonly styles: Preprocessor;
  readonly markup: Markup;
  /** Hears of each short cut that is not taken. */
  readonly shortcuts: ShortcutLog;
  /** Whether `NODE_ENV` has been replaced in some module. */
  readsNodeEnv = false;
  readonly #options: CompileOptions;
  readonly #links: AssetLinks;
  readonly #ownsTransformer: boolean;
  readonly #rules: ResolveRules;
  readonly #stripTypes: ReturnType<typeof typeStripper>;
  readonly #replaceGlobals: (module: Module) => Module;

  /** `report` hears of the faults that belong to no one module. */
  constructor(options: CompileOptions, report: Report, setup: ModulesSetup) {
    const { compilerOptions, lwcOptions, workers } = options;
    const sources = (this.sources = new Sources(options, report, setup.output));
    const { version, identity, compilers } = sources.toolchain;
    const sourcemap = options.sourcemap !== false;
    // Quayside calls the loader itself, because only it knows which dynamic imports are inlined.
    const dynamicImports = { ...compilerOptions.dynamicImports, loader: '' };
    const hasProjectApiVersion = options.project !== undefined && lwcOptions.apiVersion !== undefined;
    const settings = {
      version,
      identity,
      compilers,
      options: { ...compilerOptions, dynamicImports },
      sourcemap,
      hasOwnApiVersions: lwcOptions.apiVersionFromMeta || hasProjectApiVersion,
      findsClosedParts: setup.findsClosedParts,
      unprobedFolder:
        setup.sparesEntry && !isListed(identity) ? folderOfEntry(options.entry, sources) : undefined,
    };
    this.transformer =
      setup.transformerFor?.(settings) ??
      new Transformer(settings, { workers, known: setup.transformed, cache: setup.cache });
    this.provided = setup.provided;
    this.shortcuts = setup.shortcuts ?? new ShortcutLog();
    this.styles = new Preprocessor(sources.styleContext(options.project?.postcss, setup.cache));
    this.#links = new AssetLinks(linkerFor(options.project, sources, setup.provided), sources);
    this.markup = new Markup(this.#links, this.styles);
    this.lwc = new LwcStep(sources, this.transformer, this.shortcuts, {
      ...lwcOptions,
      hasProjectApiVersion,
      mayApplyStyles: this.#links.mode !== 'data' || options.plugins.length > 0,
      markup: this.markup,
    });
    this.#options = options;
    this.#ownsTransformer = !setup.transformerFor;
    const resolution = compilerOptions.customProperties?.resolution;
    this.#rules = {
      ...inlineRules(options),
      isRestricted: globMatcher(options.restrictedImports),
      isStyleHelper: (specifier) => resolution?.type === 'module' && resolution.name === specifier,
      suggestions: options.project?.suggestions ?? [],
      onUnresolved: setup.onUnresolved,
    };
    this.#stripTypes = typeStripper(sources, options.typescript);
    this.#replaceGlobals = globalReplacer(options.replacements, sourcemap);
  }

  imports(report: Report): Imports {
    return new Imports(this.sources, this.provided, this.#rules, report);
  }

  /** `isShown` tells that a plugin may transform the module. */
  load(id: string, report: Report, isShown = false): Module | undefined {
    this.#options.signal?.throwIfAborted();
    return load(id, this.sources, this.provided, report, isShown);
  }

  /** From a file's text to an ES module, or to CommonJS if it was that. */
  async compile(loaded: Module, report: Report, plugins: PluginsView = {}): Promise<Module> {
    const { sources } = this;
    const { id } = loaded;
    const wantsMap = this.#options.sourcemap !== false;
    const links = this.#links;
    // An asset that a plugin has turned into code is that plugin's.
    const isFile =
      isAsset(id) && sources.fileOf(id) && (loaded.code === '' || loaded.code === sources.sourceOf(id));
    if (isFile || id.startsWith(FILE_PREFIX))
      return compileFileModule(loaded, { sources, links, markup: this.markup }, report);

    const imports = this.imports(report);
    let module = loaded;
    if (id.endsWith('.json')) module = await fromJson(module, sources, report);
    else if (isTypeScript(id) && !id.includes('\0'))
      module = await withoutTypes(module, this.#stripTypes, report);
    if (!module.isBroken) module = withoutDecorators(module, sources, report);
    if (!module.isBroken && isScript(id) && namesFiles(module.code) && sources.fileOf(id)) {
      const findStylesheet = async (specifier: string): Promise<string | undefined> => {
        if (imports.rules.isExternal(specifier, id)) return undefined;
        const file = await imports.peekStylesheet(specifier, id);
        return file && isStylesheet(file) && (await (plugins.leavesAlone?.(file) ?? true)) ? file : undefined;
      };
      module = await withFilesWrittenOut(
        module,
        { sources, links, options: this.#options },
        findStylesheet,
        report,
      );
    }
    if (!module.isBroken && !plugins.isPlain) module = await this.#throughLwc(module, report, plugins);
    if (module.isBroken) return module;

    if (module.constantLike?.length && !this.provided.isEmpty && !plugins.keepsImports) {
      const expressionOf = async (specifier: string): Promise<string | undefined> => {
        if (imports.isLeftAlone(specifier, id)) return undefined;
        const data = plugins.askerFor?.(specifier)
          ? await providedThroughPlugins(specifier, plugins, this.provided)
          : await imports.findProvided(specifier, id);
        return typeof data === 'object' && data.isPrimitive ? this.provided.expressionOf(data) : undefined;
      };
      module = await inlinePrimitives(module, expressionOf, wantsMap);
    }
    module = throughLoader(module, this.#options.compilerOptions.dynamicImports.loader, imports, wantsMap);
    const replaced = this.#replaceGlobals(module);
    this.readsNodeEnv ||= replaced !== module && module.code.includes('NODE_ENV');
    return replaced;
  }

  /** The last edit, which comes after every plugin's. */
  lower(module: Module, report: Report): Module {
    const { target, sourcemap } = this.#options;
    return target === undefined
      ? module
      : lowerSyntax(module, target, sourcemap !== false, this.sources, report);
  }

  /** A file's text has changed. After any other change, such as a new file, it takes a new step. */
  forget(file: string): void {
    this.sources.files.forget(file);
  }

  /** Ends the threads, and stores what has been compiled. */
  async rest(): Promise<void> {
    this.sources.nodeResolver.forgetFiles();
    if (this.#ownsTransformer) await this.transformer.close();
  }

  async #throughLwc(module: Module, report: Report, { askerFor, canWaitFor }: PluginsView): Promise<Module> {
    const job = this.lwc.jobFor(module, report);
    if (job) await this.lwc.settleShortcuts(job);
    // The template would only be asked for once its script is done, and the stylesheets after that.
    if (canWaitFor && job?.kind === 'script' && path.isAbsolute(module.id))
      for (const each of this.lwc.companionsOf(job.file, report))
        this.transformer.startEarly(each, canWaitFor(each));
    const { files } = this.sources;
    const exists = (css: string): boolean =>
      files.kindOf(css) === 'file' || sassFor(files, css) !== undefined;
    const hasStyle = (specifier: string): boolean | Promise<boolean> =>
      askerFor?.(specifier)?.() ?? exists(path.join(path.dirname(module.id), withoutScopedQuery(specifier)));
    return this.lwc.compile(module, job, hasStyle, report);
  }
}

function folderOfEntry(entry: string, sources: Sources): string | undefined {
  try {
    const file = sources.fileOf(path.resolve(sources.baseDir, entry)) ?? sources.findFile(entry, undefined);
    return file && path.dirname(file);
  } catch {
    // Resolving the entry reports the fault.
    return undefined;
  }
}

/**
 * The data that a specifier leads to once the plugins have had their say. They are asked this early only about the
 * platform's specifiers: a plugin may wait for the module that it resolves, and another module might import this one.
 */
async function providedThroughPlugins(
  specifier: string,
  { idOf }: PluginsView,
  provided: ProvidedData,
): Promise<Provided | undefined> {
  const id = specifier.startsWith('@salesforce/') ? await idOf?.(specifier) : undefined;
  return id?.startsWith(PROVIDED_PREFIX) ? provided.get(id.slice(PROVIDED_PREFIX.length)) : undefined;
}
