import type { Diagnostic, Position } from './diagnostic.ts';

const LINE_BREAK = /\r\n?|\n/;
const FRAME_WIDTH = 120;

export function positionAt(source: string, offset: number): Position {
  const lines = source.slice(0, offset).split(LINE_BREAK);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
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
  const text = source.split(LINE_BREAK, line)[line - 1] ?? '';
  // A minified file is one enormous line, so show a window around the column.
  const start = column > FRAME_WIDTH ? column - FRAME_WIDTH / 2 : 0;
  const shown = text.slice(start, start + FRAME_WIDTH).replace(/[^\P{Cc}\t]/gu, '\uFFFD');
  const indent = shown.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
  return `${line} | ${shown}\n${' '.repeat(String(line).length)} | ${indent}^`;
}
