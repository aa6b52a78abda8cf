import { transform } from 'quayside';
import { describe, expect, test } from 'vitest';
import { installed, places } from '../support/project.js';
import { chooser } from '../support/random.js';
import { differences, MARKS, MODES } from './browser-oracle.js';

const WRITTEN = [
  'div { > p { order: 1 } + p { order: 2 } ~ div { order: 3 } }',
  '.a { span { order: 1 } &.b { order: 2 } p& { order: 3 } .c & { order: 4 } }',
  '.a { & + &, &&.c { order: 1 } :has(> &) { order: 2 } }',
  '.a { :not(&) > & { order: 1 } }',
  ':host { &:has(i) p { order: 1 } }',
  ':host { @layer late; p { @layer early { order: 1 } @layer late { order: 2 } } }',
  '* { &::before, &.x { @media all { order: 1 } } }',
  ':host(.h) { :where(&) span { order: 1 } }',
  '.a, .no.no.no { p { order: 1 } } .a p.b { order: 2 }',
  '.a, .b { &.c { order: 1 } } .a.c { order: 2 }',
  '.c .a, .b .x { > span, & { order: 1 } }',
  '.a, .no.no.no { @media all { order: 1 } } .a.b { order: 2 }',
  'p { order: 1; & { order: 2 } order: 3; @media all { order: 4 } @media print { order: 5 } }',
  'p { @media all { order: 1 } order: 2 }',
  'p::before { order: 1; @supports (top: 0) { order: 2 } & { order: 3 } }',
  'p, i::before { &::before { order: 1 } }',
  ':host { order: 1; p { order: 2 } > div { order: 3 } @media all { order: 4; i { order: 5 } } }',
  ':host(.h) { .a { order: 1 } } :host(.no) { .b { order: 2 } }',
  ':host { &.h { order: 1 } &:host(.h) i { order: 2 } &::before { order: 3 } .a & { order: 4 } }',
  ':host(.h), .no.no.no.no { p { order: 1 } } :host(.h) p.b { order: 2 }',
  ':host > div { .a &, :not(&) > span { order: 1 } }',
  '.a { :host(.h) & { order: 1 } :host(.no) & { order: 2 } }',
  'span { &:dir(rtl) { order: 1 } } .c { &:dir(ltr) { order: 2 } }',
  '.b:dir(rtl) { order: 1; span, i { order: 2 } }',
  '@layer one, two; p { @layer two { order: 1 } @layer one { &.b { order: 2 } } }',
  '.a { container-type: inline-size; p { @container (min-width: 1px) { order: 1 } } }',
  '@media all { @supports (top: 0) { .c { > p { order: 1 } } } }',
  'p { @media all\nand (min-width: 1px) { order: 1 } }\n.a\n.c { .x\n{ order: 2 } }',
  '.a { @scope (.c) to (i) { order: 1; > *, span { order: 2 } } }',
  '.a { @scope (& > p) { & span { order: 1 } } }',
  '@keyframes k { from, to { order: 7 } } p { span { animation: k 9s paused } @media all { animation: 9s k paused } }',
  'p { @keyframes lost { from, to { order: 7 } } animation: lost 9s paused }',
  '.c { [data-k="a, & {"] { order: 1; content: "& }" } /* & { */ .\\78  { order: 2 } }',
  '.a { :nth-child(1 of &), :nth-child(2n + 1) > i { order: 1 } &-b, p { order: 2 } }',
  'p { --block: { a: b }; span { order: 1 !important } span { order: 2 } }',
];

const OUTER = [
  '.a',
  '.b',
  'p',
  'div',
  '.c .a',
  '.a > .b',
  'span.b',
  ':host',
  ':host(.h)',
  ':host(.no)',
  ':host > .c',
  ':host(.h) p',
  'p::before',
  '.b:dir(rtl)',
  '*',
  '.no.no.no',
];
// Chromium is not consistent about `:has()` on a host, so here it comes with a type or a class.
const INNER = [
  '&',
  '&.x',
  '&.b',
  '.c',
  'span',
  'p',
  '> p',
  '> *',
  '+ p',
  '~ .c',
  '.a &',
  '.c > &',
  '& + &',
  '& &',
  'p&',
  '&:not(.a)',
  ':not(&)',
  ':is(&, i)',
  ':where(&) span',
  'p:has(> &)',
  '&.b:has(i)',
  '&::before',
  '&:dir(rtl)',
  ':dir(ltr)',
  ':host(.h) &',
  '&:first-child',
  '& > .x',
];
const GROUPS = ['@media all', '@media print', '@supports (top: 0)', '@layer one'];

function generated(seed) {
  const { pick } = chooser(seed);
  let count = 0;
  const list = (selectors) => Array.from({ length: pick([1, 1, 2, 3]) }, () => pick(selectors)).join(', ');
  const declarations = () => `--m${count % MARKS}: 1; order: ${++count};`;
  const nested = (depth) =>
    `${pick([true, true, false]) ? list(INNER) : pick(GROUPS)} { ${body(depth + 1)} }`;
  const body = (depth) =>
    depth === 3
      ? declarations()
      : Array.from({ length: pick([1, 2, 2]) }, () =>
          pick([true, false]) ? declarations() : nested(depth),
        ).join(' ');
  return [0, 1, 2]
    .map(() => `${list(OUTER)} { ${pick(['', declarations()])} ${nested(0)} ${body(1)} }`)
    .join('\n');
}
const SEEDED = Array.from({ length: Number(process.env.NESTED_SHEETS ?? 30) }, (_, seed) =>
  generated(seed * 7919 + 1),
);

describe.each(Object.entries(MODES))('in %s', (_, mode) => {
  test('nested rules give what the browser gives', async () => {
    expect(await differences(WRITTEN, ['order', 'content'], mode)).toEqual([]);
  });

  // Each of LWC's tokens adds to a selector's specificity, with or without nesting. So with tokens, the marks decide.
  test('seeded sheets match the elements that they match in the browser', async () => {
    expect(await differences(SEEDED, mode.scoped || mode.synthetic ? [] : ['order'], mode)).toEqual([]);
  });
});

test('the compiler of LWC 8 scopes them too', async () => {
  expect(await differences(WRITTEN, ['order'], MODES['synthetic shadow'], { lwc: 'lwc8' })).toEqual([]);
});

const compile = (source, options) => transform(source, 'a.css', { namespace: 'x', name: 'a', ...options });

test.each([
  '.a\n.b { top: 0 } :host(.a) :dir(rtl) { top: 0 }',
  '@media all { @supports (top: 0) { p { top: 0 } } } @keyframes k { to { top: 0 } }',
  `p { content: "{"; background: url(a{b); --a: { b: c }; /* a { */ }`,
  '@scope (.a) { p { top: 0 } } @page { @top-left { content: "" } }',
])('a sheet with no nesting is what the style compiler makes of it: %s', async (source) => {
  const official = await import(installed('@lwc/style-compiler/dist/index.js'));
  expect((await compile(source)).code).toBe(official.transform(source, 'a.css').code);
});

test.each([
  `p { content: "}"; > i { top: 0 } }`,
  `p { content: '\\'}'; /* } */ > i { top: 0 } }`,
  `p { background: url(//a/*}); > i { top: 0 } } /**/`,
  `@layer a; .\\@a\\}[b="@"] { > i { top: 0 } }`,
])('nesting is found behind what looks like structure: %s', async (source) => {
  expect((await compile(source)).code).toContain('shadowSelector + " > i" + shadowSelector');
});

test.each([
  ['.a {\n  > p {\n    top: 0;\n    & #id { top: 0 }\n  }\n}', '1009 a.css:4:8'],
  [':host {\n  p { top: 0 }\n}\n\n:root { top: 0 }', '1009 a.css:5:1'],
  ['.a {\n  + p { top: 0 }\n  &:dir(up) { top: 0 }\n}', '1009 a.css:3:4'],
  ['.a {\n  p { top: 0 }\n  i { top: 0', '1009 a.css:3:3'],
  ['.a {\n  p:: { top: 0 }\n}', '2202 a.css:2:3'],
  [`.a {\n${'& + & + & {'.repeat(40)} top: 0 ${'}'.repeat(41)}`, expect.stringMatching(/^2232 a.css:2:/)],
])('a fault keeps its place: %j', async (source, place) => {
  expect(places(await compile(source).catch((error) => error))).toEqual([place]);
});

test('what a browser would ignore gets a warning', async () => {
  const { warnings } = await compile(
    '.a {\n  &-b { top: 0 }\n  @font-face { font-family: a }\n}\n:host {\n  &:hover { top: 0 }\n}\np::after {\n  &:hover { top: 0 }\n}',
  );
  expect(places({ diagnostics: warnings })).toEqual([
    '2230 a.css:2:3',
    '2231 a.css:3:3',
    '2230 a.css:6:3',
    '2230 a.css:9:3',
  ]);
  expect(warnings[2].hint).toContain(':host(:hover)');
});
