import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import type MagicString from 'magic-string';
import type { Diagnostic, Position } from '../diagnostics/diagnostic.ts';
import { firstAtOrAfter, placed } from '../diagnostics/place.ts';

/** The map of one transform, in the shape that Rollup chains. Its one source is the transform's input. */
export interface StepMap {
  version: 3;
  sources: string[];
  names: string[];
  mappings: string;
}

export function stepMap({
  mappings = '',
  names = [],
}: Partial<Pick<StepMap, 'mappings' | 'names'>>): StepMap {
  return { version: 3, sources: [''], names, mappings };
}

export function mapOfEdits(edited: MagicString): StepMap {
  return stepMap(edited.generateMap({ hires: 'boundary' }));
}

/**
 * For generated code that has no finer map, such as a template's. Leading each line to the top of its
 * file names the right file, where an empty map would blame the module that happens to come before.
 */
export function mapToTopOfFile(code: string): StepMap {
  return stepMap({ mappings: code.replace(/[^\n]+/g, 'AAAA').replaceAll('\n', ';') });
}

/** Where a place in a step's output was in its input. Lines and columns count from 1. */
function traceBack({ mappings }: StepMap, { line, column }: Position): Position | undefined {
  const segments = decode(mappings)[line - 1] ?? [];
  const [, , sourceLine, sourceColumn] = segments.findLast(([start]) => start < column) ?? segments[0] ?? [];
  return sourceLine === undefined ? undefined : { line: sourceLine + 1, column: (sourceColumn ?? 0) + 1 };
}

/** A diagnostic about the output of these steps, moved to its place in `source`, which went into the first. */
export function movedBack(diagnostic: Diagnostic, maps: readonly StepMap[], source: string): Diagnostic {
  const { filename, location, frame: _, ...rest } = diagnostic;
  if (filename === undefined || maps.length === 0) return diagnostic;
  return placed(
    rest,
    filename,
    source,
    maps.reduceRight((place, map) => place && traceBack(map, place), location),
  );
}

/** One map for several steps. */
export function chainMaps([first = stepMap({}), ...others]: readonly StepMap[]): StepMap {
  if (others.length === 0) return first;
  const joined = others.reduce(
    (before, map) => joinDecoded(before, { lines: decode(map.mappings), names: map.names }),
    { lines: decode(first.mappings), names: first.names },
  );
  return stepMap({ mappings: encode(joined.lines), names: joined.names });
}

interface DecodedMap {
  lines: SourceMapSegment[][];
  names: string[];
}

/** A name is the earliest that either map knows. */
function joinDecoded(first: DecodedMap, second: DecodedMap): DecodedMap {
  const columns = first.lines.map((segments) => segments.map(([column]) => column));
  const lines = second.lines.map((segments) =>
    segments.flatMap(([column, , line = -1, sourceColumn = 0, laterName]): SourceMapSegment[] => {
      const before = firstAtOrAfter(columns[line] ?? [], sourceColumn + 1) - 1;
      const [start, source, originalLine = 0, originalColumn = 0, earlierName] =
        first.lines[line]?.[before] ?? [];
      if (source === undefined) return [];
      const ownName = start === sourceColumn ? earlierName : undefined;
      const name = ownName ?? (laterName === undefined ? undefined : first.names.length + laterName);
      return [
        name === undefined
          ? [column, source, originalLine, originalColumn]
          : [column, source, originalLine, originalColumn, name],
      ];
    }),
  );
  return { lines, names: [...first.names, ...second.names] };
}

/** The last line of a file whose map lies beside it. */
export function mapComment(fileName: string): string {
  return `//# sourceMappingURL=${encodeURIComponent(fileName)}.map\n`;
}

/** Takes that line off a compiler's output. The same words earlier in the code are the author's. */
export function withoutMapComment(code: string): string {
  return code.replace(/(?<=^|\n)\/\/# sourceMappingURL=[^\r\n]*\s*$/, '');
}
