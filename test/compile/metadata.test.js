import { transform } from 'quayside';
import { expect, test } from 'vitest';
import { compileCleanly } from '../support/project.js';

const source = `import { LightningElement, api, track, wire } from 'lwc';
import { getRecord } from 'data/records';
/**
 * Shows a record.
 * In two lines.
 */
export default class Card extends LightningElement {
  /** The id to show. */
  @api recordId;
  get size() {}
  /** How large. */
  @api set size(value) {}
  // Not documentation.
  @track state = {};
  @wire(getRecord, { id: '$recordId', fields: ['Name'], limit: 5 }) record;
  @api refresh() {}
  plain() {}
  _inner;
}`;
const expected = {
  doc: 'Shows a record.\nIn two lines.',
  declarationLoc: { start: { line: 7, column: 0 }, end: { line: 19, column: 1 } },
  decorators: [
    {
      type: 'api',
      targets: [
        { name: 'recordId', type: 'property' },
        { name: 'size', type: 'property' },
        { name: 'refresh', type: 'method' },
      ],
    },
    {
      type: 'wire',
      targets: [
        {
          name: 'record',
          type: 'property',
          adapter: { name: 'getRecord', reference: 'data/records' },
          params: { id: 'recordId' },
          static: { fields: { type: 'array', value: ['Name'] }, limit: { type: 'number', value: 5 } },
        },
      ],
    },
    { type: 'track', targets: [{ name: 'state', type: 'property' }] },
  ],
  classMembers: [
    {
      name: 'recordId',
      type: 'property',
      decorator: 'api',
      doc: 'The id to show.',
      loc: { start: { line: 9, column: 2 }, end: { line: 9, column: 16 } },
    },
    { name: 'size', type: 'property', decorator: 'api', doc: 'How large.', loc: expect.anything() },
    { name: 'state', type: 'property', decorator: 'track', loc: expect.anything() },
    { name: 'record', type: 'property', decorator: 'wire', loc: expect.anything() },
    { name: 'refresh', type: 'method', decorator: 'api', loc: expect.anything() },
    { name: 'plain', type: 'method', loc: expect.anything() },
  ],
};
const options = { namespace: 'x', name: 'card' };

test.each(
  ['amd', 'cjs', 'esm', 'umd'].flatMap((format) => [
    [format, false],
    [format, true],
  ]),
)('a %s bundle describes its component and its imports (minified: %s)', async (format, minify) => {
  const input = {
    files: { main: source },
    external: ['**'],
    globals: () => 'g',
    format,
    outputConfig: { minify },
  };
  const { code, result } = await compileCleanly(input);
  const { importLocations, ...described } = result.metadata;
  expect(described).toEqual(expected);
  expect(importLocations.map(({ name }) => name)).toEqual(['lwc', 'data/records']);
  for (const { name, location } of importLocations)
    expect(code.slice(location.start, location.start + location.length)).toBe(name);
  expect(result.metadata).toBe(result.metadata);
});

test('transform gives the same metadata, and a map on request', async () => {
  const { metadata, map } = await transform(source, 'card.js', {
    ...options,
    outputConfig: { sourcemap: true },
  });
  expect(metadata).toEqual(expected);
  expect(map).toMatchObject({ version: 3, sources: ['card.js'], mappings: expect.stringMatching(/\w/) });
});

test('a class that is exported by name is found, and other modules have no members', async () => {
  const named = await transform(
    '/** Named. */\nclass A extends B { a; }\nexport default A;',
    'card.js',
    options,
  );
  expect(named.metadata).toMatchObject({ doc: 'Named.', classMembers: [{ name: 'a' }] });
  expect((await transform('export default 1;', 'card.js', options)).metadata).toEqual({
    decorators: [],
    classMembers: [],
  });
});

test('transform rejects with the code and the place of the fault', async () => {
  await expect(transform('<div></div>', 'card.html', options)).rejects.toMatchObject({
    code: 1079,
    filename: 'card.html',
    location: { line: 1, column: 1 },
  });
  await expect(transform('', 'card.txt', options)).rejects.toMatchObject({ code: 2206 });
  await expect(transform('', 'card.js')).rejects.toMatchObject({ code: 2101 });
});
