import { statSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError } from 'commander';
import { type Diagnostic, isError } from '../diagnostics/diagnostic.ts';
import { formatDiagnostic } from '../diagnostics/format.ts';
import { Report } from '../diagnostics/report.ts';

const INVALID_OPTION = 2101;
const EXIT_FAILED = 1;
export const EXIT_WRONG_USAGE = 2;

/** A wrong option can only have come from a flag, so it counts as wrong usage. */
export function exitCodeFor(diagnostics: Diagnostic[]): number {
  if (diagnostics.some(({ code, filename, origin }) => code === INVALID_OPTION && !filename && !origin))
    return EXIT_WRONG_USAGE;
  return diagnostics.some(isError) ? EXIT_FAILED : 0;
}

/** Prints to standard error, errors last, where the eye lands. */
export function printDiagnostics(diagnostics: Diagnostic[]): void {
  const errors = diagnostics.filter(isError);
  for (const diagnostic of [...diagnostics.filter((each) => !isError(each)), ...errors]) {
    process.stderr.write(`${formatDiagnostic(diagnostic, process.cwd())}\n\n`);
  }
  if (errors.length > 0)
    process.stderr.write(`Failed with ${errors.length} error${errors.length === 1 ? '' : 's'}.\n`);
}

export function failWith(error: unknown): void {
  const report = new Report();
  report.addThrown(error);
  printDiagnostics(report.list());
  process.exitCode = exitCodeFor(report.list());
}

export function formatSize(bytes: number): string {
  return bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`;
}

export function parseFolder(folder: string): string {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new InvalidArgumentError('There is no such folder.');
  return path.resolve(folder);
}

export function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(text);
}

/** Gathers a flag that may be repeated, each time with a list. Commas inside a glob's braces do not split. */
export function collectList(text: string, earlier: string[] | boolean | undefined): string[] {
  return [...(Array.isArray(earlier) ? earlier : []), ...text.split(/,(?![^{]*\})/).filter(Boolean)];
}

export function collectPairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined || value === undefined) throw new InvalidArgumentError('Expected NAME=VALUE.');
  return { ...earlier, [key]: value };
}

/** The first Ctrl-C aborts the work, so that services shut down. A second one ends the process. */
export function signalOnInterrupt(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort());
  return controller.signal;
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
