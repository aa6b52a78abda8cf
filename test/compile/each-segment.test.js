import { decode, encode } from '@jridgewell/sourcemap-codec';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { eachSegment } from '../../src/syntax/each-segment.ts';

const segment = fc
  .constantFrom(1, 4, 5)
  .chain((length) => fc.array(fc.nat(100_000_000), { minLength: length, maxLength: length }));
const line = fc.array(segment).map((segments) => segments.toSorted(([a], [b]) => a - b));

test('the segments of a map are those that the library finds', () => {
  const agrees = (written) => {
    const mappings = encode(written);
    const visited = [];
    const count = eachSegment(mappings, (fields, length, at) => visited.push([at, fields.slice(0, length)]));
    const whole = decode(mappings);
    expect(visited).toEqual(whole.flatMap((segments, at) => segments.map((each) => [at, each])));
    expect(count).toBe(whole.length);
  };
  fc.assert(fc.property(fc.array(line), agrees), { seed: 2026, numRuns: 300 });
});
