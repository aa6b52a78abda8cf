const DIGITS = new Uint8Array(128);
for (const [value, digit] of [
  ...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
].entries())
  DIGITS[digit.charCodeAt(0)] = value;
const [COMMA, SEMICOLON] = [44, 59];
const [BITS, CONTINUES] = [5, 32];

/** The fields of a segment. Only the first `length` of them hold. */
export type Fields = readonly [
  column: number,
  source: number,
  line: number,
  sourceColumn: number,
  name: number,
];

/**
 * Visits the segments of a map in order, and gives its number of lines. `fields` is the same list each time: a list for
 * each segment, as a library makes them, takes a hundred megabytes for a large minified chunk.
 */
export function eachSegment(
  mappings: string,
  visit: (fields: Fields, length: number, line: number) => void,
): number {
  const fields: [...Fields] = [0, 0, 0, 0, 0];
  let [line, length, value, shift] = [0, 0, 0, 0];
  for (let at = 0; at <= mappings.length; at++) {
    const code = at < mappings.length ? mappings.charCodeAt(at) : SEMICOLON;
    if (code === COMMA || code === SEMICOLON) {
      if (length > 0) visit(fields, length, line);
      length = 0;
      if (code === COMMA) continue;
      line++;
      fields[0] = 0;
      continue;
    }
    const digit = DIGITS[code] ?? 0;
    value |= (digit % CONTINUES) << shift;
    shift += BITS;
    if (digit >= CONTINUES) continue;
    // The lowest bit is the sign, and each field counts from its value in the segment before.
    fields[length] = (fields[length] ?? 0) + (value & 1 ? -(value >>> 1) : value >>> 1);
    length++;
    value = shift = 0;
  }
  return line;
}
