import { decode, encode } from '@jridgewell/sourcemap-codec';
import { MARKER, type ProvidedData } from '../modules/provided-data.ts';
import { jsonExpression } from '../../text/json.ts';
import { type Bytes, LentBytes } from '../../output/lent-bytes.ts';
import { once, remember } from '../../memo/remember.ts';

interface Slot {
  start: number;
  end: number;
  line: number;
  column: number;
  values: string[];
}

const ROOM_TO_GROW = 1.25;

/**
 * Fills a chunk's markers with the values of the pivot at `index`, and shifts its source map. Pivots with the
 * same values share the work, and what `finish` makes of it. Its `bytes` is the code in UTF-8, made from pieces that
 * all pivots share.
 */
export function markerFiller<Result>(
  { code, map }: { code: string; map: { mappings: string } | undefined },
  provided: Pick<ProvidedData, 'get'>,
  finish: (code: string, mappings: string | undefined, bytes: () => Bytes) => Result,
): (index: number) => Result {
  const slots = findSlots(code, provided);
  const shifter = once(() => mapShifter(map?.mappings ?? '', slots));
  const pieces = [0, ...slots.map(({ end }) => end)].map((start, index) =>
    code.slice(start, slots[index]?.start),
  );
  const joiner = once(() => byteJoiner(pieces));
  const fileFor = (texts: string[]): Result => {
    const expressions = texts.map(toExpression);
    const filled = pieces.reduce((text, piece, index) => text + expressions[index - 1] + piece);
    const bytes = (): Bytes => joiner()(expressions);
    const mappings = map && slots.length > 0 ? shifter()(expressions) : map?.mappings;
    return finish(filled, mappings, bytes);
  };
  const made = new Map<string, Result>();
  return (index) => {
    const texts = slots.map(({ values }) => values[index] ?? '');
    // JSON text has no line breaks, so one can separate the values.
    const key = texts.join('\n');
    const result = made.get(key) ?? fileFor(texts);
    made.set(key, result);
    return result;
  };
}

/** The first result has memory of its own. All later ones share theirs, and copy the pieces out of the first. */
function byteJoiner(texts: string[]): (between: string[]) => Bytes {
  const fixedSize = texts.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0);
  const pieces: Uint8Array[] = [];
  let shared = Buffer.alloc(0);

  function joinFirst(between: string[], size: number): Buffer {
    const joined = Buffer.allocUnsafe(size);
    let done = 0;
    texts.forEach((piece, index) => {
      const length = joined.write(piece, done);
      pieces.push(new Uint8Array(joined.buffer, joined.byteOffset + done, length));
      done += length;
      if (index < between.length) done += joined.write(between[index] ?? '', done);
    });
    return joined;
  }

  function joinAgain(between: string[], size: number): Buffer {
    if (shared.length < size) shared = Buffer.allocUnsafe(Math.ceil(size * ROOM_TO_GROW));
    let done = 0;
    pieces.forEach((piece, index) => {
      shared.set(piece, done);
      done += piece.length;
      if (index < between.length) done += shared.write(between[index] ?? '', done);
    });
    return shared.subarray(0, size);
  }

  return (between) => {
    if (pieces.length === 1 && pieces[0]) return pieces[0];
    const size = fixedSize + Buffer.byteLength(between.join(''));
    return pieces.length === 0
      ? joinFirst(between, size)
      : new LentBytes(size, () => joinAgain(between, size));
  };
}

/** A marker is a call, which binds tighter than a number, an object or a keyword would in its place. */
function toExpression(json: string): string {
  return json.startsWith('"') ? jsonExpression(json) : `(${jsonExpression(json)})`;
}

function findSlots(code: string, provided: Pick<ProvidedData, 'get'>): Slot[] {
  const slots: Slot[] = [];
  let [line, lineStart, nextBreak] = [0, 0, code.indexOf('\n')];
  for (const { 0: marker, 1: key = '', index: start } of code.includes('__quayside_')
    ? code.matchAll(MARKER)
    : []) {
    while (nextBreak !== -1 && nextBreak < start)
      [line, lineStart, nextBreak] = [line + 1, nextBreak + 1, code.indexOf('\n', nextBreak + 1)];
    const values = provided.get(key)?.values;
    if (values) slots.push({ start, end: start + marker.length, line, column: start - lineStart, values });
  }
  return slots;
}

/** Moves each mapping by how much the values before it on its line are longer than their markers. */
function mapShifter(mappings: string, slots: Slot[]): (expressions: string[]) => string {
  const lines = decode(mappings);
  // The mappings are moved in place, since a copy for each pivot would cost more than all the rest.
  const columnsOf = remember((line: number) => (lines[line] ?? []).map(([column]) => column));
  return (expressions) => {
    let next = 0;
    for (let line = slots[0]?.line; line !== undefined; line = slots[next]?.line) {
      const columns = columnsOf(line);
      let growth = 0;
      lines[line]?.forEach((segment, index) => {
        const column = columns[index] ?? 0;
        let slot = slots[next];
        for (; slot?.line === line && slot.column + slot.end - slot.start <= column; slot = slots[++next])
          growth += (expressions[next]?.length ?? 0) - (slot.end - slot.start);
        // What pointed into a marker now points at the start of its value.
        segment[0] = Math.min(column, slot?.line === line ? slot.column : column) + growth;
      });
      while (slots[next]?.line === line) next++;
    }
    return encode(lines);
  };
}
