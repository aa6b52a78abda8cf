// Puts the bodies of templates and stylesheets in the places of their markers, in a chunk's code and in its map.
import { decode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import MagicString from 'magic-string';
import { type ChunkMap, type DecodedMap, mapOfEdits, type StepMap } from '../../syntax/source-map.ts';

export const BODY_MARKER = /__body_[\da-f]{12}_\d+/g;

export interface Body {
  body: string;
  /** The file that it maps to, if that is no module of its own. Any other body maps to where its marker does. */
  origin?: { source: string; content: string } | undefined;
}

/** By their markers. */
export type Bodies = ReadonlyMap<string, Body>;

export function withBodies(skeleton: string, bodies: Bodies): string {
  return skeleton.replace(BODY_MARKER, (marker) => bodies.get(marker)?.body ?? marker);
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
  if (bodies.size === 0) return { ...map, lines: before };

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

  for (const { 0: marker, index: start } of text.matchAll(BODY_MARKER)) {
    const hidden = bodies.get(marker);
    if (!hidden) continue;
    copyUpTo(start);
    const own = segments.findLast(([column]) => column <= start) ?? segments[0];
    const place = hidden.origin ? topOf(hidden.origin) : own?.length === 1 ? undefined : own?.slice(1, 4);
    const from = (column: number): SourceMapSegment[] => (place ? [[column, ...(place as Place)]] : []);
    line.push(...from(start + shift));

    const { body } = hidden;
    const whole = from(0);
    let lastLineStart = -(start + shift);
    for (let at = body.indexOf('\n'); at !== -1; at = body.indexOf('\n', at + 1)) {
      lastLineStart = at + 1;
      lines.push(body.includes('\n', lastLineStart) ? whole : (line = from(0)));
    }
    done = start + marker.length;
    shift = body.length - lastLineStart - done;
  }
  copyUpTo(Infinity);
  return lines;
}
