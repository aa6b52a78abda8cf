import path from 'node:path';
import type { CacheStore } from '../cache/cache-store.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { restrictedImport } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';
import type { Report } from '../diagnostics/report.ts';
import { fileFilter } from '../files/file-filter.ts';
import { FileTree } from '../files/file-tree.ts';
import { globMatcher } from '../files/globs.ts';
import { duplicateKeysIn } from '../files/json.ts';
import { Packages } from '../files/packages.ts';
import { isInstalled } from '../files/paths.ts';
import { remember } from '../files/remember.ts';
import { Variants } from '../files/variants.ts';
import { fileAt, isPathSpecifier } from '../lwc/resolve/candidates.ts';
import { addMemoryFiles } from '../lwc/resolve/memory-files.ts';
import { ModuleResolver } from '../lwc/resolve/module-resolver.ts';
import { sourceKindOf, withoutScopedQuery } from '../lwc/source-kind.ts';
import { Toolchain } from '../lwc/toolchain.ts';
import type { DefaultImport } from '../lwc/transform/default-imports.ts';
import { type TransformedFiles, Transformer } from '../lwc/transform/transformer.ts';
import { type WrittenImport, writtenImports } from '../lwc/written-imports.ts';
import type { StepMap } from '../syntax/source-map.ts';
import { isTypeScript } from '../typescript/options.ts';
import { Tsconfigs } from '../typescript/tsconfigs.ts';
import { type InlineRules, parseDynamicImport } from './inline-rules.ts';
import { type NodeAnswer, type NodeQuestion, NodeResolver } from './node-resolver.ts';
import type { CompileOptions } from './options.ts';
import { plainImportFinder, type PlainImports } from './plain-imports.ts';
import type { Provided, ProvidedData } from './provided-data.ts';

const ENGINE_PACKAGES = ['@lwc/engine-dom', '@lwc/synthetic-shadow', '@lwc/wire-service'];

/** What differs between the one file of `compile` and the chunks of an application. */
export interface RunSetup {
  rules: InlineRules;
  provided: ProvidedData;
  /** Whether a specifier that does not resolve is left for the runtime. If not, it is an error. */
  onUnresolved: (specifier: string) => 'warn' | 'allow' | 'fail';
  /** Files that an earlier run of the same build compiled. */
  transformed?: TransformedFiles;
  cache?: CacheStore | undefined;
  outputDir?: string;
  /** The run adds the modules that it loads from there. */
  sourcesInOutput?: Set<string>;
  /** Set where the caller's plugins keep every other file out of the run, and take care of CommonJS. */
  isOneFile?: boolean;
}

/** What a run has asked of Node's resolution and of the services, so that a later build can ask again. */
export interface Asked {
  node: { question: NodeQuestion; answer: NodeAnswer | undefined }[];
  provided: Map<string, { specifier: string; importer: string | undefined; answer: Provided | undefined }>;
  /** False once the run has read something in a way that cannot be checked. */
  isComplete: boolean;
}

/** Everything that one Rollup run knows. Runs share nothing, so none can affect another. */
export class Compilation {
  readonly options: CompileOptions;
  readonly report: Report;
  readonly setup: RunSetup;
  readonly variants: Variants;
  readonly files: FileTree;
  readonly packages: Packages;
  readonly baseDir: string;
  readonly toolchain: Toolchain;
  readonly resolver: ModuleResolver;
  readonly tsconfigs: Tsconfigs;
  /** Whether `lwcOptions.include` and `exclude` let a file through. */
  readonly isIncluded: (file: string) => boolean;
  /** The map of each module whose types were stripped, or whose decorators were lowered. */
  readonly stripped = new Map<string, StepMap>();
  readonly nodeResolver: NodeResolver;
  readonly transformer: Transformer;
  readonly asked: Asked = { node: [], provided: new Map(), isComplete: true };
  /** The bare specifiers that have led to each module. */
  readonly specifiers = new Map<string, Set<string>>();
  /** Modules that went through the LWC step, whether it changed their code, and what it found. */
  readonly compiled = new Map<string, { isChanged: boolean; constantLike?: DefaultImport[] | undefined }>();
  /** Modules whose fault is reported, and that a stand-in has replaced. */
  readonly broken = new Set<string>();
  /** Dynamic imports that go through the loader module, which Rollup takes for ordinary calls. */
  readonly loaderRequests = new Set<string>();
  readonly #isRestricted: (specifier: string) => boolean;

  constructor(options: CompileOptions, report: Report, setup: RunSetup) {
    this.variants = new Variants(options.pivot);
    const files = (this.files = new FileTree(this.variants));
    const packages = (this.packages = new Packages(files));
    const { lwcOptions, namespace } = options;
    this.options = options;
    this.report = report;
    this.setup = setup;
    this.#isRestricted = globMatcher(options.restrictedImports);

    addMemoryFiles(files, options.baseDir, options.files);
    const baseDir = files.realFolder(path.resolve(options.baseDir));
    const rootDir =
      lwcOptions.rootDir === undefined ? baseDir : files.realFolder(path.resolve(lwcOptions.rootDir));
    // The compilers are code that runs, so a confined call's own files have no say in where they are.
    const toolchain = new Toolchain(options.confineTo ? new Packages(new FileTree()) : packages, rootDir);
    if (options.confineTo)
      files.confineTo([
        ...options.confineTo,
        ...ENGINE_PACKAGES.flatMap((name) => toolchain.find(name) ?? []),
      ]);
    this.baseDir = baseDir;
    this.toolchain = toolchain;
    this.nodeResolver = new NodeResolver(options, baseDir);
    this.resolver = new ModuleResolver({
      files,
      packages,
      toolchain,
      baseDir,
      rootDir,
      namespace,
      lwcOptions,
      outputDir: setup.outputDir,
    });
    this.tsconfigs = new Tsconfigs(files, options.typescript, this.resolver.ownership.project.root, (file) =>
      this.checkKeysOf(file),
    );
    this.isIncluded = fileFilter(lwcOptions);
    // A transformer may read anything.
    this.asked.isComplete = options.typescript.transformers.length === 0;

    // Quayside calls the loader itself, because only it knows which dynamic imports are inlined.
    const dynamicImports = { ...options.compilerOptions.dynamicImports, loader: '' };
    this.transformer = new Transformer(
      {
        version: toolchain.version,
        compilers: toolchain.compilers,
        options: { ...options.compilerOptions, dynamicImports },
        sourcemap: options.sourcemap !== false,
      },
      { workers: options.workers, known: setup.transformed, cache: setup.cache },
    );
  }

  /** The file behind a module id, unless the module is virtual. */
  readonly fileOf: (id: string) => string | undefined = remember((id) => {
    const file = withoutScopedQuery(id);
    return !file.includes('\0') && path.isAbsolute(file) && this.files.kindOf(file) === 'file'
      ? file
      : undefined;
  });

  /** Whether a module was compiled as a template or as a stylesheet. */
  markupKindOf(id: string): 'template' | 'style' | undefined {
    const kind = this.compiled.has(id) ? sourceKindOf(withoutScopedQuery(id)) : undefined;
    return kind === 'script' ? undefined : kind;
  }

  /** Warns of the duplicate keys of a JSON file, unless it is another package's. */
  checkKeysOf(file: string): void {
    if (!isInstalled(file)) this.report.add(...duplicateKeysIn(file, this.files));
  }

  isInOutput(file: string): boolean {
    const { outputDir } = this.setup;
    return outputDir !== undefined && file.startsWith(this.files.realFolder(outputDir) + path.sep);
  }

  isLwcFile(file: string): boolean {
    return this.isIncluded(file) && this.resolver.ownership.ownerOf(file) !== undefined;
  }

  /** The paths that the tsconfig of a TypeScript file gives a bare specifier. */
  aliasedPaths(specifier: string, importer: string | undefined): string[] {
    return importer !== undefined && isTypeScript(importer) && !isPathSpecifier(specifier)
      ? this.tsconfigs
          .of(importer)
          .pathsOf(specifier)
          .map((each) => path.resolve(each))
      : [];
  }

  /** The project's file behind a specifier, by LWC's rules and then by the tsconfig's. */
  findFile(specifier: string, importer: string | undefined): string | undefined {
    const aliased = (): string | undefined =>
      this.aliasedPaths(specifier, importer)
        .map((target) => fileAt(this.files, target))
        .find((file) => file && !file.endsWith('.d.ts'));
    return this.resolver.resolve(specifier, importer) ?? aliased();
  }

  /** The same for an import of types, which a declaration file can serve too. */
  findTypes(specifier: string, importer: string): string | undefined {
    const targets = isPathSpecifier(specifier)
      ? [path.resolve(path.dirname(importer), specifier)]
      : this.aliasedPaths(specifier, importer);
    const declarations = targets.flatMap((target) => [
      target.replace(/(?:\.js|\.d\.ts)?$/, '.d.ts'),
      path.join(target, 'index.d.ts'),
    ]);
    const file = this.findFile(specifier, importer);
    return file && isTypeScript(file)
      ? file
      : (declarations.find((each) => this.files.kindOf(each) === 'file') ?? file);
  }

  /**
   * The folder of the project's TypeScript, unless the call is confined and so must not run the project's code.
   * Reading its manifest makes its version an input of the run.
   */
  typeScriptFolder(): string | undefined {
    const folder = this.options.confineTo ? undefined : this.packages.find('typescript', this.baseDir);
    return folder && this.packages.manifestIn(folder) && folder;
  }

  readonly plainImports: PlainImports = plainImportFinder({
    read: (file) => this.files.peekText(file),
    resolve: async (specifier, importer) => {
      try {
        const own = this.findFile(specifier, importer);
        if (own) return own;
        const question = { specifier, importer, isRequire: false, isEntry: false };
        const answer = await this.nodeResolver.resolve(question, () => {});
        this.asked.node.push({ question, answer });
        return answer && this.fileOf(answer.id);
      } catch {
        // The import itself reports the fault.
        return undefined;
      }
    },
  });

  /** A module's name in diagnostics. */
  nameOf(id: string): string {
    return this.files.nameOf(withoutScopedQuery(id)).replaceAll('\0', '');
  }

  sourceOf(id: string): string | undefined {
    const file = this.fileOf(id);
    return file === undefined ? undefined : this.files.peekText(file);
  }

  /** Where the author of a module imported a specifier. Nothing, if the import is a generated one. */
  findImport(importer: string, specifier: string): WrittenImport | undefined {
    return this.#writtenImports(importer).get(withoutScopedQuery(specifier));
  }

  /** A diagnostic that has a file of its own keeps it, and generated code is no place to send the user to. */
  reportAtImport(diagnostic: Diagnostic, importer: string | undefined, specifier: string): void {
    if (diagnostic.filename || importer === undefined || importer.startsWith('\0'))
      return this.report.add(diagnostic);
    const offset = this.findImport(importer, specifier)?.offset;
    this.report.add(placed(diagnostic, this.nameOf(importer), this.sourceOf(importer), offset));
  }

  /** Reports a restricted import. Only what an author wrote counts: generated code and services are trusted. */
  refuseIfRestricted(request: string, importer: string): boolean {
    const { specifier } = parseDynamicImport(request);
    if (!this.#isRestricted(specifier) || !this.findImport(importer, request)) return false;
    this.reportAtImport(restrictedImport(specifier), importer, request);
    return true;
  }

  /** Whether a static import is not to be resolved at all. */
  isLeftAlone(specifier: string, importer: string): boolean {
    return this.refuseIfRestricted(specifier, importer) || this.setup.rules.isExternal(specifier, importer);
  }

  /** The first import of each specifier. */
  readonly #writtenImports = remember((id: string) => {
    const written = writtenImports(this.sourceOf(id) ?? '', sourceKindOf(withoutScopedQuery(id)));
    return new Map(written.toReversed().map((each) => [withoutScopedQuery(each.specifier), each]));
  });
}
