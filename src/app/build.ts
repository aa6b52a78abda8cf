import { ProvidedData } from '../compile/modules/provided-data.ts';
import type { Config } from '../container/config/config-types.ts';
import { type Manifest, MANIFEST_VERSION } from '../container/manifest.ts';
import { RunningContainer } from '../container/running-container.ts';
import { writeOutput } from '../container/write-output.ts';
import { throwIfAborted, untilAborted } from '../diagnostics/abort.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { Phases, type Timing } from '../diagnostics/profile.ts';
import { compareText, Report } from '../diagnostics/report.ts';
import type { RunningService } from '../service/service-set.ts';
import type { AppBuild, BuildPhase } from './app-build.ts';
import { bundleApp } from './bundle-app.ts';
import { finalize } from './finalize.ts';
import { OutputFiles } from './output-files.ts';
import { makePages, type Page } from './pages.ts';
import { applyPolicy } from './policy.ts';
import { addPublicFiles } from './public-files.ts';
import { appRoutes } from './routes.ts';

export interface BuildOptions {
  signal?: AbortSignal;
  profile?: boolean;
  /** `count` is how many modules, pivots or files the phase has reached. */
  onProgress?: (phase: BuildPhase, count: number) => void;
}

export interface BuildResult {
  /** False if any diagnostic is an error. Then the output folder is as it was. */
  success: boolean;
  diagnostics: Diagnostic[];
  /** The absolute path of the output folder. */
  buildDir?: string;
  manifest?: Manifest;
  /** With the `profile` option: the time of each phase, and how much of that went to each service. */
  profile?: { phases: Timing[]; services: Timing[] };
}

/** Builds a project into a folder that any static host can serve. Faults are diagnostics: the promise never rejects. */
export async function build(config: Config = {}, options: BuildOptions = {}): Promise<BuildResult> {
  const report = new Report();
  const phases = new Phases();
  let services: readonly RunningService[] = [];
  let written: Pick<BuildResult, 'buildDir' | 'manifest'> | undefined;
  try {
    phases.begin('config and services');
    const container = await RunningContainer.start(config, report, 'build', options.signal);
    services = [...container.services.running];
    written = await buildAndWrite(container, report, phases, options);
  } catch (error) {
    report.addThrown(error);
  }
  const timings = services.map(({ name, stopwatch }) => ({ name, milliseconds: stopwatch.milliseconds }));
  const profile = options.profile ? { profile: { phases: phases.end(), services: timings } } : {};
  return { success: written !== undefined, diagnostics: report.list(), ...written, ...profile };
}

async function buildAndWrite(
  container: RunningContainer,
  report: Report,
  phases: Phases,
  { signal, onProgress: progress = () => {} }: BuildOptions,
): Promise<{ buildDir: string; manifest: Manifest } | undefined> {
  const { config, services, pivots, cache } = container;
  const output = new OutputFiles(report);
  let manifest: Manifest | undefined;
  try {
    const provided = new ProvidedData(services, pivots, true);
    const app = {
      container,
      routes: appRoutes(container, report),
      report,
      provided,
      output,
      cache,
      phases,
      signal,
      progress,
    };
    manifest = await untilAborted(signal, buildApp(app));
  } finally {
    report.add(...(await services.stop()));
    cache?.prune();
  }
  throwIfAborted(signal);
  if (!manifest || report.failed) return undefined;
  phases.begin('write');
  progress('write', output.files.size + 1);
  writeOutput(container, output.files, manifest, report);
  return { buildDir: config.buildDir, manifest };
}

async function buildApp(app: AppBuild): Promise<Manifest | undefined> {
  const bundles = await bundleApp(app);
  if (!bundles) return undefined;
  const pages = await makePages(bundles, app);
  app.phases.begin('finalize');
  addPublicFiles(app);
  await finalize(pages, app);
  return addPages(pages, app);
}

const PAGE_TAKEN =
  'A page has this path. If a public file is meant as its template, move it to src/index.html.';

/** Gives the manifest. The pages go last, so that they are also written last: nothing names a file before it is there. */
function addPages(pages: Page[], { container: { config, pivots }, output, report }: AppBuild): Manifest {
  const entries = pages.map((page) => {
    const csp = config.csp ? applyPolicy(page, config.csp, report) : null;
    for (const path of page.alsoAt ? [page.path, page.alsoAt] : [page.path])
      output.add(path, page.html, PAGE_TAKEN);
    const files = page.files.map(({ file: { path, size, integrity }, preload }) => ({
      path,
      size,
      integrity,
      preload,
    }));
    return { pivot: { ...page.pivot }, route: page.route, page: page.path, csp, files };
  });
  return {
    version: MANIFEST_VERSION,
    mode: config.mode,
    format: config.format,
    basePath: config.server.basePath,
    defaultPivot: { ...pivots[0] },
    pivots: entries,
    written: [...output.files.keys()].toSorted(compareText),
  };
}
