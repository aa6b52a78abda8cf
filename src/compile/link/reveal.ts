// Puts hidden bodies in the places of their markers, in a chunk's code and in its map.
import { decode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import MagicString from 'magic-string';
import { type ChunkMap, type DecodedMap, mapOfEdits, type StepMap } from '../../syntax/source-map.ts';

export const BODY_MARKER = /__body_[\da-f]{12}_\d+/g;
// A marker by itself, in quotes, or as the name of a method.
const STUB = new RegExp(String.raw`("?)(${BODY_MARKER.source})\1(?:_\([^)]*\) \{\})?`, 'g');

export function literalStub(marker: string): string {
  return `"${marker}"`;
}

/**
 * It mentions the globals, so that Rollup gives their names to nothing else in the chunk. Lowering leaves this form on
 * one line, which the maps rely on.
 */
export function methodStub(marker: string, globals: string[]): string {
  return `${marker}_(${globals.length > 0 ? `${marker} = ${globals.join(' + ')}` : ''}) {}`;
}

export interface Body {
  body: string;
  /** The file that it maps to, if that is no module of its own. Any other body maps to where its marker does. */
  origin?: { source: string; content: string } | undefined;
  /** For code of the user's: where each word of it is in the marker's file. */
  mappings?: string | undefined;
}

/** By their markers. */
export type Bodies = Pick<ReadonlyMap<string, Body>, 'get'>;

export function withBodies(skeleton: string, bodies: Bodies): string {
  return skeleton.replace(STUB, (stub, _, marker: string) => bodies.get(marker)?.body ?? stub);
}

/** The map from `withBodies` back to the skeleton, for a bundler to join with its own. */
export function mapToSkeleton(skeleton: string, bodies: Bodies): StepMap {
  const edited = new MagicString(skeleton);
  for (const { 0: marker, index } of skeleton.matchAll(BODY_MARKER))
    edited.update(index, index + marker.length, bodies.get(marker)?.body ?? marker);
  return mapOfEdits(edited);
}

/** The map from `withBodies` back to the files, given the skeleton's. */
export function mapToFiles(
  skeleton: string,
  given: ChunkMap,
  bodies: Bodies,
): Omit<ChunkMap, 'mappings'> & DecodedMap {
  const { mappings, ...map } = {
    ...given,
    sources: [...given.sources],
    sourcesContent: given.sourcesContent?.slice(),
  };
  const before = decode(mappings);
  if (!skeleton.includes('__body_')) return { ...map, lines: before };

  const topOf = ({ source, content }: NonNullable<Body['origin']>): Place => {
    map.sourcesContent?.push(content);
    return [map.sources.push(source) - 1, 0, 0];
  };
  const lines = skeleton.split('\n').flatMap((text, index) => {
    const segments = before[index] ?? [];
    return text.includes('__body_') ? linesOf(text, segments, bodies, topOf) : [segments];
  });
  return { ...map, lines };
}

type Place = [source: number, line: number, column: number];

/** The mappings of the lines that one line of a skeleton becomes. */
function linesOf(
  text: string,
  segments: SourceMapSegment[],
  bodies: Bodies,
  topOf: (origin: NonNullable<Body['origin']>) => Place,
): SourceMapSegment[][] {
  let line: SourceMapSegment[] = [];
  const lines = [line];
  let [done, shift] = [0, 0];
  const copyUpTo = (end: number): void => {
    for (const [column, ...rest] of segments)
      if (column >= done && column < end) line.push([column + shift, ...rest]);
  };

  for (const { 0: stub, 2: marker = '', index: start } of text.matchAll(STUB)) {
    const hidden = bodies.get(marker);
    if (!hidden) continue;
    copyUpTo(start);
    const own = segments.findLast(([column]) => column <= start) ?? segments[0];
    const place = hidden.origin ? topOf(hidden.origin) : own?.length === 1 ? undefined : own?.slice(1, 4);
    const { body } = hidden;
    const fine = place && hidden.mappings !== undefined ? decode(hidden.mappings) : undefined;
    const whole: SourceMapSegment[] = place ? [[0, ...(place as Place)]] : [];
    const lineAt = (index: number): SourceMapSegment[] =>
      fine?.[index]?.map(([column, , ...rest]) => [column, place?.[0], ...rest] as SourceMapSegment) ?? whole;
    for (const [column, ...rest] of lineAt(0)) line.push([column + start + shift, ...rest]);

    let lastLineStart = -(start + shift);
    for (let at = body.indexOf('\n'), index = 1; at !== -1; at = body.indexOf('\n', at + 1), index++) {
      lastLineStart = at + 1;
      lines.push(body.includes('\n', lastLineStart) ? lineAt(index) : (line = [...lineAt(index)]));
    }
    done = start + stub.length;
    shift = body.length - lastLineStart - done;
  }
  copyUpTo(Infinity);
  return lines;
}
