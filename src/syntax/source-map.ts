import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import type MagicString from 'magic-string';
import type { Diagnostic, Position } from '../diagnostics/diagnostic.ts';
import { placed } from '../diagnostics/place.ts';
import { remember } from '../memo/remember.ts';
import { eachSegment } from './each-segment.ts';

/** The map of one transform, in the shape that Rollup chains. Its one source is the transform's input. */
export interface StepMap {
  version: 3;
  sources: string[];
  names: string[];
  mappings: string;
}

/** The map of a chunk, which leads to the files. */
export interface ChunkMap {
  version: number;
  sources: string[];
  sourcesContent?: (string | null)[] | undefined;
  names: string[];
  mappings: string;
}

export interface MappedCode {
  code: string;
  map: ChunkMap | undefined;
}

export function chunkMapOf(map: ChunkMap | null | undefined): ChunkMap | undefined {
  if (!map) return undefined;
  const { sources, sourcesContent, names, mappings } = map;
  return { version: 3, sources, sourcesContent, names, mappings };
}

export function stepMap({
  mappings = '',
  names = [],
}: Partial<Pick<StepMap, 'mappings' | 'names'>>): StepMap {
  return { version: 3, sources: [''], names, mappings };
}

const SPACE = 32;
const WORD_CHARACTERS = Array.from({ length: 128 }, (_, code) => /\w/.test(String.fromCharCode(code)));

export function mapOfEdits(edited: MagicString): StepMap {
  // Each word and each sign gets a mapping. The library's own fine maps spend half of theirs on white space.
  const { original } = edited;
  let isInWord = false;
  for (let index = 0; index < original.length; index++) {
    const code = original.charCodeAt(index);
    const isWordCharacter = WORD_CHARACTERS[code] === true;
    if (code > SPACE && !(isInWord && isWordCharacter)) edited.addSourcemapLocation(index);
    isInWord = isWordCharacter;
  }
  return stepMap(edited.generateMap());
}

/**
 * For generated code that has no finer map, such as a template's. Leading each line to the top of its
 * file names the right file, where an empty map would blame the module that happens to come before.
 */
export function mapToTopOfFile(code: string): StepMap {
  return stepMap({ mappings: code.replace(/[^\n]+/g, 'AAAA').replaceAll('\n', ';') });
}

/** The map of the same step, once a line has been put before its output. That line leads to the top of the input. */
export function withLineBefore({ names, mappings }: StepMap): StepMap {
  return stepMap({ names, mappings: `AAAA;${mappings}` });
}

/** Where a place in a step's output was in its input. Lines and columns count from 1. */
function traceBack({ mappings }: StepMap, { line, column }: Position): Position | undefined {
  const [, , sourceLine, sourceColumn] = segmentAt(decode(mappings)[line - 1], column - 1) ?? [];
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
export function chainMaps(maps: readonly StepMap[]): StepMap {
  return maps.length > 1 ? encodedMap(decodedChain(maps)) : (maps[0] ?? stepMap({}));
}

export function decodedChain([first = stepMap({}), ...others]: readonly StepMap[]): DecodedMap {
  return others.reduce(joinMaps, { lines: decode(first.mappings), names: first.names });
}

export interface DecodedMap {
  lines: SourceMapSegment[][];
  names: string[];
}

export function encodedMap({ lines, names }: DecodedMap): StepMap {
  return stepMap({ mappings: encode(lines), names });
}

/** One map for two steps. A name is the earliest that either map knows for the very place. */
export function joinMaps(first: DecodedMap, second: StepMap): DecodedMap {
  const names: string[] = [];
  const indexOf = remember((name: string) => names.push(name) - 1);
  const lines: SourceMapSegment[][] = [];
  let previous: SourceMapSegment | undefined;
  const count = eachSegment(second.mappings, (later, length, line) => {
    if (line >= lines.length) previous = undefined;
    while (line >= lines.length) lines.push([]);
    const earlier = length === 1 ? undefined : segmentAt(first.lines[later[2]], later[3]);
    if (!earlier || earlier.length === 1) return;
    const isExact = earlier[0] === later[3];
    // A stretch that all leads to one place, as a template's code does, needs one mapping.
    if (!isExact && earlier === previous) return;
    const name = !isExact
      ? undefined
      : earlier.length === 5
        ? first.names[earlier[4]]
        : length === 5
          ? second.names[later[4]]
          : undefined;
    previous = name === undefined ? earlier : undefined;
    lines[line]?.push(
      name === undefined
        ? [later[0], earlier[1], earlier[2], earlier[3]]
        : [later[0], earlier[1], earlier[2], earlier[3], indexOf(name)],
    );
  });
  while (count > lines.length) lines.push([]);
  return { lines, names };
}

/** The mapping that covers a column; or else the line's first, as in Rollup. */
export function segmentAt(
  segments: SourceMapSegment[] | undefined,
  column: number,
): SourceMapSegment | undefined {
  let low = 0;
  for (let high = (segments?.length ?? 0) - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if ((segments?.[middle]?.[0] ?? 0) > column) high = middle - 1;
    else low = middle;
  }
  return segments?.[low];
}

/** The last line of a file whose map lies beside it. */
export function mapComment(fileName: string): string {
  return `//# sourceMappingURL=${encodeURIComponent(fileName)}.map\n`;
}

/** Takes that line off a compiler's output. The same words earlier in the code are the author's. */
export function withoutMapComment(code: string): string {
  return code.replace(/(?<=^|\n)\/\/# sourceMappingURL=[^\r\n]*\s*$/, '');
}
