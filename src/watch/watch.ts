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
  /**
   * Runs the job, and returns the folders that it writes. Changes in those are ignored, so its own output does not
   * start it again.
   */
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

  const job = new RepeatedJob(run, watcher);
  await job.runFor([]);
  while (!signal.aborted) {
    if (changes.length === 0) await new Promise<void>((resolve) => (wake = resolve));
    else await job.runFor(changes.splice(0));
  }
  watcher.close();
}

/** A job, with what it and each of its steps read when they last ran. */
class RepeatedJob {
  readonly #run: WatchedJob['run'];
  readonly #watcher: Watcher;
  readonly #outputs = new Set<string>();
  readonly #steps = new Map<string, { reads: Reads; result?: unknown }>();
  #reads: Reads | undefined;

  constructor(run: WatchedJob['run'], watcher: Watcher) {
    this.#run = run;
    this.#watcher = watcher;
  }

  /** Runs as much of the job as these changes call for. The first call runs all of it. */
  async runFor(changes: Change[]): Promise<void> {
    const heard = changes.filter(
      (change) => ![...this.#outputs].some((folder) => isWithin(folder, change.path)),
    );
    let mustRun = this.#reads?.areTouchedBy(heard) ?? true;
    if (!mustRun && ![...this.#steps.values()].some(({ reads }) => reads.areTouchedBy(heard))) return;

    const unreached = new Map(this.#steps);
    const step: Step = async <Result>(outputDir: string, work: () => Promise<Result>) => {
      const last = this.#steps.get(outputDir);
      unreached.delete(outputDir);
      mustRun ||= !last?.result || last.reads.areTouchedBy(heard);
      return mustRun ? this.#runStep(outputDir, work) : (last?.result as Result);
    };
    this.#reads = new Reads();
    for (const folder of await this.#watcher.track(this.#reads, () => this.#run(step)))
      this.#outputs.add(folder);
    // A step that a failure skipped has missed these changes. Drop its result, so that it runs next time.
    for (const each of unreached.values()) each.result = undefined;
  }

  async #runStep<Result>(outputDir: string, work: () => Promise<Result>): Promise<Result> {
    const step: { reads: Reads; result?: Result } = { reads: new Reads() };
    this.#steps.set(outputDir, step);
    this.#outputs.add(outputDir);
    return (step.result = await this.#watcher.track(step.reads, work));
  }
}
