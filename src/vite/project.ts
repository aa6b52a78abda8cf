import path from 'node:path';
import type { Plugin as RollupPlugin } from 'rollup';
import type { Plugin, ResolvedConfig } from 'vite';
import { appCompileInput } from '../app/compile-input.ts';
import { isAssetRequest } from '../assets/requests.ts';
import { loadOutsidePlugins } from '../compile/link/outside-plugins.ts';
import { type Provided, ProvidedData } from '../compile/modules/provided-data.ts';
import type { CompileOptions } from '../compile/options.ts';
import { leaveOutPackageRemarks } from '../compile/package-remarks.ts';
import { RunningContainer } from '../container/running-container.ts';
import { Compilers } from '../dev/modules/compilers.ts';
import { LivingStep } from '../dev/modules/living-step.ts';
import { type Diagnostic, DiagnosticError } from '../diagnostics/diagnostic.ts';
import { invalidOption } from '../diagnostics/messages.ts';
import { Report } from '../diagnostics/report.ts';
import { baseIsNoPath } from '../diagnostics/vite-messages.ts';
import { observeReads } from '../files/reads.ts';
import { isInPackage } from '../files/paths.ts';
import { once } from '../memo/remember.ts';
import type { Pivot } from '../service/contract.ts';
import { Changes } from './changes.ts';
import { Names } from './names.ts';
import { tell } from './tell.ts';

export interface Options {
  /** The folder of the project's config, from Vite's root. By default it is that root. */
  projectDir?: string | undefined;
  /** Such as `{ locale: 'es' }`. A dimension that is left out has its default value. */
  pivot?: Record<string, string> | undefined;
}

/** Why each import that leads nowhere does so, by the id that stands for it and then by importer. */
export type Missing = Map<string, Map<string | undefined, Diagnostic[]>>;

/** A project at one pivot, for as long as one of Vite's servers or builds runs. */
export class ViteProject {
  readonly container: RunningContainer;
  readonly vite: ResolvedConfig;
  readonly pivot: Pivot;
  readonly options: CompileOptions;
  readonly step: LivingStep;
  readonly names: Names;
  readonly compilers: Compilers;
  /** Set where a server watches. */
  readonly changes: Changes | undefined;
  /** A new one starts whenever the project's shape changes. */
  missing: Missing = new Map();
  /** The project's plugins and its services'. */
  plugins: RollupPlugin[] = [];

  private constructor(
    container: RunningContainer,
    pivot: Pivot,
    vite: ResolvedConfig,
    changes: Changes | undefined,
  ) {
    const { config, services, assets, cache, output } = container;
    const input = appCompileInput(config);
    const options = container.compileOptions({
      ...input,
      pivot,
      external: config.externals.map(({ specifier }) => specifier),
      define: { ...variablesOf(vite), ...input.define },
    });
    this.container = container;
    this.vite = vite;
    this.pivot = pivot;
    this.changes = changes;
    const { env } = container.project;
    const project = {
      ...container.project,
      env: { ...env, withheld: env.withheld.filter((name) => !(name in vite.env)) },
    };
    this.options = {
      ...options,
      project,
      sourcemap: vite.command === 'serve' || Boolean(vite.build.sourcemap),
    };
    this.compilers = new Compilers(config.compilerConfig.workers, cache);
    this.step = new LivingStep({
      options: this.options,
      assetInputs: assets.inputs,
      watcher: changes?.watcher,
      newReport: () => this.newReport(),
      newSetup: () => ({
        provided: new ValuesForVite(services, [pivot], false),
        onUnresolved: () => 'fail',
        output,
        cache,
        transformerFor: this.compilers.transformerFor,
      }),
    });
    this.names = new Names(this.step, config.projectDir);
    changes?.follow(this.step, () => (this.missing = new Map()));
  }

  static async start(given: Options, vite: ResolvedConfig, warnings: Diagnostic[]): Promise<ViteProject> {
    const projectDir = path.resolve(vite.root, given.projectDir ?? '');
    const isPath = vite.base.startsWith('/');
    const server = isPath ? { server: { basePath: decodeURI(vite.base) } } : {};
    const startContainer = (report: Report): Promise<RunningContainer> =>
      RunningContainer.start(
        { projectDir, mode: vite.isProduction ? 'prod' : 'dev', ...server },
        report,
        'serve',
      );
    const tryStart = async (): Promise<unknown> => (await startContainer(new Report())).services.stop();
    const changes = Changes.areWanted(vite) ? new Changes(projectDir, vite, tryStart) : undefined;
    const report = new Report();
    report.add(...warnings, ...(isPath ? [] : [baseIsNoPath(vite.base)]));
    let container: RunningContainer | undefined;
    const start = async (): Promise<ViteProject> => {
      container = await startContainer(report);
      const project = new ViteProject(container, pivotAmong(container, given.pivot), vite, changes);
      project.plugins = await loadOutsidePlugins(project.options, container.services);
      return project;
    };
    try {
      const project = await (changes ? changes.starting(start) : start());
      project.tell(report.list());
      return project;
    } catch (error) {
      changes?.close();
      await container?.services.stop();
      throw error;
    }
  }

  get isUnderTest(): boolean {
    return this.vite.plugins.some(({ name }) => name.startsWith('vitest'));
  }

  newReport(): Report {
    const { projectDir, verbose } = this.container.config;
    const report = new Report();
    leaveOutPackageRemarks(report, projectDir, verbose);
    return report;
  }

  tell(diagnostics: Diagnostic[]): void {
    tell(diagnostics, this.vite);
  }

  /** What the work reads is watched for the module that Vite knows by this id. */
  readingFor<Result>(
    context: { addWatchFile(file: string): void },
    viteId: string,
    work: () => Result,
  ): Result {
    if (this.changes) return this.changes.readingFor(viteId, work);
    if (!this.vite.build.watch) return work();
    const { projectDir } = this.container.config;
    return observeReads((kind, file) => {
      if (kind === 'content' && !isInPackage(file, projectDir)) context.addWatchFile(file);
    }, work);
  }

  /** Ends the project when Vite ends. */
  plugin(): Plugin {
    const isRepeated = this.vite.command === 'build' && Boolean(this.vite.build.watch);
    return {
      name: 'quayside:lifetime',
      ...(isRepeated
        ? { buildStart: () => this.step.renew(), closeWatcher: this.#stop }
        : { closeBundle: this.#stop }),
    };
  }

  readonly #stop = once(async () => {
    this.changes?.close();
    await this.compilers.close();
    this.tell(await this.container.services.stop());
  });
}

/** Vite would take the text in `new URL('…', import.meta.url)` for a source, and look for it on the disk. */
class ValuesForVite extends ProvidedData {
  override expressionOf(data: Provided): string {
    const expression = super.expressionOf(data);
    return isAssetRequest(data.specifier) ? `/*#__PURE__*/String(${expression})` : expression;
  }
}

/** Vite's own variables, such as `VITE_*`. Quayside sets the rest of `import.meta.env`. */
function variablesOf({ env }: ResolvedConfig): Record<string, string> {
  const own = Object.entries(env).filter(([name]) => /^(?!(?:MODE|DEV|PROD|SSR|BASE_URL)$)\w+$/.test(name));
  return Object.fromEntries(own.map(([name, value]) => [`import.meta.env.${name}`, JSON.stringify(value)]));
}

function pivotAmong(
  { pivots, config: { dimensions } }: RunningContainer,
  wanted: Options['pivot'] = {},
): Pivot {
  const entries = Object.entries(wanted);
  const pivot = pivots.find((each) =>
    entries.every(([name, value]) => Object.hasOwn(dimensions, name) && each[name] === value),
  );
  if (pivot) return pivot;
  const known = Object.entries(dimensions).map(([name, values]) => `${name} (${values.join(', ')})`);
  throw new DiagnosticError(
    invalidOption(
      'pivot',
      `the project has no pivot ${JSON.stringify(wanted)}`,
      `Choose among: ${known.join('; ')}.`,
    ),
  );
}
