import type { Step } from '../watch/watch.ts';
import { interruptibly, printDiagnostics } from './terminal.ts';

/** Runs a command's job once; or, with `--watch`, until it is interrupted. The job gives the folders that it wrote. */
export async function runOrWatch(
  dir: string | undefined,
  isWatching: boolean | undefined,
  job: (signal: AbortSignal, step?: Step) => Promise<string[]>,
): Promise<void> {
  if (!isWatching) return void (await interruptibly(job));
  const { watch } = await import('../watch/watch.ts');
  await interruptibly((signal) => {
    const run = async (step: Step): Promise<string[]> => {
      const written = await job(signal, step);
      process.stderr.write('Watching for changes.\n');
      return written;
    };
    return watch(dir ?? '', { run, onFailure: (diagnostic) => printDiagnostics([diagnostic]) }, signal);
  });
  process.exitCode = 0;
}
