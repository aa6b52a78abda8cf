import { DiagnosticError } from './diagnostic.ts';
import { aborted } from './messages.ts';

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new DiagnosticError(aborted());
}

/** Waits for `work`, but no longer than until the signal aborts. */
export async function untilAborted<Result>(
  signal: AbortSignal | undefined,
  work: Promise<Result>,
): Promise<Result> {
  if (!signal) return work;
  const finished = new AbortController();
  const abortion = new Promise<never>((_, reject) => {
    const abort = (): void => reject(new DiagnosticError(aborted()));
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { signal: finished.signal });
  });
  try {
    return await Promise.race([abortion, work]);
  } finally {
    finished.abort();
  }
}
