import { type Diagnostic, isError } from '../diagnostics/diagnostic.ts';
import { formatDiagnostics } from '../diagnostics/format.ts';
import { diagnosticsOf } from '../diagnostics/report.ts';

const INVALID_OPTION = 2101;
const EXIT_FAILED = 1;
export const EXIT_WRONG_USAGE = 2;
const MILLISECONDS_TO_END = 1_000;

/** A wrong option can only have come from a flag, so it counts as wrong usage. */
export function exitCodeFor(diagnostics: Diagnostic[]): number {
  if (diagnostics.some(({ code, filename, origin }) => code === INVALID_OPTION && !filename && !origin))
    return EXIT_WRONG_USAGE;
  return diagnostics.some(isError) ? EXIT_FAILED : 0;
}

/** Prints to standard error, errors last, where the eye lands. */
export function printDiagnostics(diagnostics: Diagnostic[]): void {
  const errors = diagnostics.filter(isError);
  const others = diagnostics.filter((each) => !isError(each));
  for (const text of formatDiagnostics([...others, ...errors], process.cwd()))
    process.stderr.write(`${text}\n\n`);
  if (errors.length > 0)
    process.stderr.write(`Failed with ${errors.length} error${errors.length === 1 ? '' : 's'}.\n`);
}

export function failWith(error: unknown): void {
  const diagnostics = diagnosticsOf(error);
  printDiagnostics(diagnostics);
  process.exitCode = exitCodeFor(diagnostics);
}

export function formatSize(bytes: number): string {
  return bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`;
}

/** The first Ctrl-C aborts the work, so that services shut down. A second one ends the process. */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'];
  const abort = (): void => {
    for (const name of signals) process.off(name, abort);
    controller.abort();
  };
  for (const name of signals) process.on(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of signals) process.off(name, abort);
  }
}

/**
 * A config or a plugin may leave a timer or a socket open, which would keep the process alive. This ends it after
 * a moment, once all output has been written. A process with nothing open ends at once, by itself.
 */
export function exitSoon(): void {
  const exit = (): void =>
    void process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  setTimeout(exit, MILLISECONDS_TO_END).unref();
  // Left to itself, Node would first take its heap apart. Another listener may still have work to start.
  process.once('beforeExit', () => process.listenerCount('beforeExit') === 0 && process.exit());
}

/** An argument as it would be typed in a shell. */
export function quoted(argument: string): string {
  return /^[\w./:\\-]+$/.test(argument) ? argument : `"${argument}"`;
}

/** The first column is text, and the `figures` columns after it are set to the right. */
export function printTable(rows: string[][], figures: number): void {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = Array.from({ length: figures + 1 }, (_, column) => widthOf(column));
  for (const row of rows) {
    const cells = row.map((cell, column) =>
      column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0),
    );
    process.stdout.write(`${cells.join('  ').trimEnd()}\n`);
  }
}
