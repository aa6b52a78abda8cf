import path from 'node:path';
import { cannotWatch } from '../diagnostics/app-messages.ts';
import { type Diagnostic, messageOf } from '../diagnostics/diagnostic.ts';
import { isWithin } from '../files/paths.ts';
import { type Change, Reads, Watcher } from './watcher.ts';

/**
 * Runs one step of a job, or gives its last result if nothing that it read has changed. Once a step has run, all
 * the later ones do, since they may use its output. A step with no result has failed, and always runs again.
 */
export type Step = <Result>(outputDir: string, work: () => Promise<Result>) => Promise<Result>;

export interface WatchedJob {
  /** Gives the folders that it writes, so that its own output does not start it again. */
  run: (step: Step) => Promise<string[]>;
  onFailure: (diagnostic: Diagnostic) => void;
}

/** Runs a job, and again whenever something that it read changes, until the signal aborts. */
export async function watch(
  projectDir: string,
  { run, onFailure }: WatchedJob,
  signal: AbortSignal,
): Promise<void> {
  const changes: Change[] = [];
  let wake = (): void => {};
  const watcher = new Watcher(
    path.resolve(projectDir),
    (more) => {
      changes.push(...more);
      wake();
    },
    (error, folder) => onFailure(cannotWatch(folder, messageOf(error))),
  );
  signal.addEventListener('abort', () => wake());
  const steps = new Map<string, { reads: Reads; result: unknown }>();
  const outputs = new Set<string>();
  const takeChanges = (): Change[] =>
    changes.splice(0).filter((change) => ![...outputs].some((folder) => isWithin(folder, change.path)));

  for (let heard: Change[] = [], reads = new Reads(), isFirst = true; !signal.aborted; isFirst = false) {
    let mustRun = isFirst || reads.areTouchedBy(heard);
    if (mustRun || [...steps.values()].some((step) => step.reads.areTouchedBy(heard))) {
      const reached = new Set<string>();
      const step: Step = async <Result>(outputDir: string, work: () => Promise<Result>) => {
        reached.add(outputDir);
        const last = steps.get(outputDir);
        mustRun ||= !last?.result || last.reads.areTouchedBy(heard);
        if (!mustRun) return last?.result as Result;
        const own = { reads: new Reads(), result: undefined as unknown };
        steps.set(outputDir, own);
        outputs.add(outputDir);
        return (own.result = await watcher.track(own.reads, work));
      };
      reads = new Reads();
      for (const folder of await watcher.track(reads, () => run(step))) outputs.add(folder);
      // A failure may have kept a step from running. It must not then pass for up to date.
      for (const [outputDir, each] of steps) if (!reached.has(outputDir)) each.result = undefined;
    }
    if (changes.length === 0 && !signal.aborted) await new Promise<void>((resolve) => (wake = resolve));
    heard = takeChanges();
  }
  watcher.close();
}
