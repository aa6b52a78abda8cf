import type { SourceMapSegment } from '@jridgewell/sourcemap-codec';

type Lines = SourceMapSegment[][];

/** Lines and columns count from 0. */
type Spot = [line: number, column: number];

/** The mappings of a stretch of the code, as if that stood alone. They have no names. */
export function mappingsWithin(lines: Lines, code: string, start: number, end: number): Lines {
  const [[first, from], [last, to]] = [spotAt(code, start), spotAt(code, end)];
  return Array.from({ length: last - first + 1 }, (_, index) => {
    const [least, most] = [index === 0 ? from : 0, first + index === last ? to : Infinity];
    const inside: SourceMapSegment[] = [];
    for (const segment of lines[first + index] ?? [])
      if (segment.length !== 1 && segment[0] >= least && segment[0] < most)
        inside.push([segment[0] - least, segment[1], segment[2], segment[3]]);
    return inside;
  });
}

/** The mappings once that stretch is replaced by `length` characters on one line. They lead to where it started. */
export function mappingsAround(
  lines: Lines,
  code: string,
  start: number,
  end: number,
  length: number,
): Lines {
  const [[first, from], [last, to]] = [spotAt(code, start), spotAt(code, end)];
  const before = (lines[first] ?? []).filter(([column]) => column <= from);
  const after = (lines[last] ?? [])
    .filter(([column]) => column >= to)
    .map(([column, ...rest]): SourceMapSegment => [column - to + from + length, ...rest]);
  return [...lines.slice(0, first), [...before, ...after], ...lines.slice(last + 1)];
}

/** Not `positionAt`, which also ends a line at a lone CR. The maps of edits do not. */
function spotAt(code: string, offset: number): Spot {
  let [line, lineStart] = [0, 0];
  for (let at = code.indexOf('\n'); at !== -1 && at < offset; at = code.indexOf('\n', at + 1))
    [line, lineStart] = [line + 1, at + 1];
  return [line, offset - lineStart];
}
