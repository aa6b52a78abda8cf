import type { ProvidedData } from '../compile/provided-data.ts';
import type { Route } from '../container/projects/facts.ts';
import type { RunningContainer } from '../container/running-container.ts';
import type { Report } from '../diagnostics/report.ts';
import type { OutputFiles } from './output-files.ts';

export type BuildPhase = 'bundle' | 'minify' | 'pivot' | 'write';

/** What the steps of one application build share. */
export interface AppBuild {
  container: RunningContainer;
  /** The config's routes, with the root component found where the config names none. */
  routes: Route[];
  report: Report;
  provided: ProvidedData;
  output: OutputFiles;
  signal: AbortSignal | undefined;
  /** `count` is how many modules, pivots or files the phase has reached. */
  progress: (phase: BuildPhase, count: number) => void;
}
