import type { Diagnostic, Position } from './diagnostic.ts';

const FRAME_WIDTH = 120;

// Places are mostly asked for many at a time, in one source. It is held weakly, so that it does not outlive its run.
let lastIndexed: WeakRef<{ source: string; starts: number[] }> | undefined;

function lineStartsOf(source: string): number[] {
  const known = lastIndexed?.deref();
  if (known?.source === source) return known.starts;
  const starts = [0, ...Array.from(source.matchAll(/\r\n?|\n/g), ({ 0: end, index }) => index + end.length)];
  lastIndexed = new WeakRef({ source, starts });
  return starts;
}

export function positionAt(source: string, offset: number): Position {
  const starts = lineStartsOf(source);
  const inside = Math.max(0, Math.min(offset, source.length));
  const line = firstAtOrAfter(starts, inside + 1);
  return { line, column: inside - (starts[line - 1] ?? 0) + 1 };
}

export function offsetAt(source: string, { line, column }: Position): number {
  return (lineStartsOf(source)[line - 1] ?? source.length) + column - 1;
}

/** The index of the first of these sorted offsets that is not before `offset`. */
export function firstAtOrAfter(sorted: readonly number[], offset: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? Infinity) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Ties a diagnostic to a file and, given an offset or a position, to a place in its source. */
export function placed(
  diagnostic: Diagnostic,
  filename: string,
  source?: string,
  place?: number | Position,
): Diagnostic {
  if (source === undefined || place === undefined) return { ...diagnostic, filename };
  const location = typeof place === 'number' ? positionAt(source, place) : place;
  return { ...diagnostic, filename, location, frame: codeFrame(source, location) };
}

function codeFrame(source: string, { line, column }: Position): string {
  const { [line - 1]: from = source.length, [line]: to } = lineStartsOf(source);
  const text = source.slice(from, to);
  // A minified file is one enormous line, so show a window around the column.
  const start = column > FRAME_WIDTH ? column - FRAME_WIDTH / 2 : 0;
  const shown = text
    .slice(start, start + FRAME_WIDTH)
    .replace(/[\r\n]+$/, '')
    .replace(/[^\P{Cc}\t]/gu, '\uFFFD');
  const indent = shown.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
  return `${line} | ${shown}\n${' '.repeat(String(line).length)} | ${indent}^`;
}
