import type { Plugin } from 'rollup';
import type { CacheStore } from '../cache/cache-store.ts';
import type { LateHooks } from '../compile/link/late-hooks.ts';
import type { Run } from '../compile/link/run.ts';
import type { ProvidedData } from '../compile/modules/provided-data.ts';
import type { RunningContainer } from '../container/running-container.ts';
import type { Phases } from '../diagnostics/profile.ts';
import type { Report } from '../diagnostics/report.ts';
import type { ShortcutLog } from '../diagnostics/shortcut-log.ts';
import type { AppBundle } from './chunk.ts';
import type { EngineChunks } from './engine-chunks.ts';
import type { OutputFiles } from './output-files.ts';
import type { AppRoute } from './routes.ts';

export type BuildPhase = 'bundle' | 'minify' | 'pivot' | 'write';

/** What the steps of one application build share. */
export interface AppBuild {
  container: RunningContainer;
  routes: AppRoute[];
  report: Report;
  provided: ProvidedData;
  output: OutputFiles;
  engine: EngineChunks;
  lateHooks: LateHooks;
  cache: CacheStore | undefined;
  phases: Phases;
  shortcuts?: ShortcutLog;
  signal: AbortSignal | undefined;
  /** Gives a plugin that looks on at a bundling, and a function that is then handed its result. */
  inspect?: (run: Run) => { plugin: Plugin; finish: (bundle: AppBundle) => void };
  /** `count` is how many modules, pivots or files the phase has reached. */
  progress: (phase: BuildPhase, count: number) => void;
}
