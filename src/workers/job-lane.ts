import type { Tinypool } from 'tinypool';
import { DiagnosticError, messageOf } from '../diagnostics/diagnostic.ts';
import { workerFailed } from '../diagnostics/messages.ts';

export interface LaneOptions<Settings, Job, Result> {
  /** Sent along with every batch, so it must survive a structured clone. */
  settings: Settings;
  /** Does a batch in this thread. */
  runBatch: (batch: Batch<Settings, Job>) => Promise<Result[]>;
  /** A module whose default export is `runBatch`. */
  workerFile: URL;
  /** The most threads to start. With 0, everything is done in this thread. */
  threads: number;
  /** Threads start once the jobs so far outweigh this; below it they would cost more than they save. */
  threshold: number;
  weigh: (job: Job) => number;
}

export interface Batch<Settings, Job> {
  settings: Settings;
  jobs: Job[];
}

interface Waiting<Job, Result> {
  job: Job;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

const JOBS_PER_BATCH = 32;
// A worker holds batches in reserve, because the main thread is often too busy to hand out the next one.
const BATCHES_PER_WORKER = 64;

/** Gathers jobs of one kind into batches, and moves them to worker threads when there are enough. */
export class JobLane<Settings, Job, Result> {
  readonly #options: LaneOptions<Settings, Job, Result>;
  #waiting: Waiting<Job, Result>[] = [];
  #weight = 0;
  #pool: Promise<Tinypool> | undefined;
  #closed = false;

  constructor(options: LaneOptions<Settings, Job, Result>) {
    this.#options = options;
  }

  run(job: Job): Promise<Result> {
    if (this.#waiting.length === 0) setImmediate(() => this.#flush());
    this.#weight += this.#options.weigh(job);
    return new Promise((resolve, reject) => this.#waiting.push({ job, resolve, reject }));
  }

  /** Stops the threads. Jobs that are still unfinished are rejected. */
  async close(): Promise<void> {
    this.#closed = true;
    const pool = this.#pool;
    this.#pool = undefined;
    await (await pool)?.destroy();
  }

  #flush(): void {
    const waiting = this.#waiting;
    this.#waiting = [];
    for (let start = 0; start < waiting.length; start += JOBS_PER_BATCH) {
      const batch = waiting.slice(start, start + JOBS_PER_BATCH);
      this.#runBatch(batch.map(({ job }) => job)).then(
        (results) => results.forEach((result, index) => batch[index]?.resolve(result)),
        (error: unknown) => batch.forEach(({ reject }) => reject(error)),
      );
    }
  }

  async #runBatch(jobs: Job[]): Promise<Result[]> {
    const { settings, runBatch, threads, threshold } = this.#options;
    if (this.#closed) throw new Error('The run has ended');
    if (threads === 0 || this.#weight <= threshold) return runBatch({ settings, jobs });
    try {
      const pool = await (this.#pool ??= this.#startPool());
      return (await pool.run({ settings, jobs })) as Result[];
    } catch (error) {
      throw new DiagnosticError(workerFailed(messageOf(error)));
    }
  }

  async #startPool(): Promise<Tinypool> {
    const { Tinypool } = await import('tinypool');
    const { workerFile, threads } = this.#options;
    return new Tinypool({
      filename: workerFile.href,
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: BATCHES_PER_WORKER,
      // The flags of the host process, such as --input-type, may be illegal in a worker.
      execArgv: [],
      // Compilers make much short-lived garbage, and a larger nursery lets it die before it is copied.
      resourceLimits: { maxYoungGenerationSizeMb: 48 },
    });
  }
}
