import fc from 'fast-check';

const one = (...choices) => fc.constantFrom(...choices);
/** Mostly the first list, which is ordinary code, and now and then the second, which is awkward or wrong. */
const mostly = (usual, rare) =>
  fc.oneof({ arbitrary: one(...usual), weight: 24 }, { arbitrary: one(...rare), weight: 1 });
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));

const gap = one('\n  ', ' ', '\r\n', ' /* @api class */ ', ' // wire\n');
const name = mostly(
  ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'label', 'größe', '$x', 'data', 'api', 'get', 'default'].flatMap(
    (base) => [base, `${base}1`, `${base}2`],
  ),
  [
    'onward',
    'dataSet',
    'part',
    'class',
    'tabindex',
    'toString',
    '__proto__',
    '#secret',
    `'quoted'`,
    '[computed]',
    '[outer]',
    '[adapter]',
    '[ outer ]',
    '5',
  ],
);
const value = mostly(
  [
    '1',
    `'😀 class'`,
    'false',
    '[1, ...list]',
    '{ a: 1 }',
    '() => this.a',
    '(1, 2)',
    'function () {}',
    '`${outer}`',
    'new Map()',
    'outer?.b',
    `import('x/lazy')`,
    'outer.api',
  ],
  [
    'true',
    'args',
    'param',
    'local',
    'Thing',
    'this',
    'new.target',
    'super.a',
    'class extends Base { inner = 1 }',
    '{ ...outer }',
    'import(outer)',
    'api',
    '{ track }',
  ],
);
const config = mostly(
  [
    '',
    ', {}',
    `, { id: '$a' }`,
    `, { id: '$a.b.c', n: 1, 'k-k': '$b.c', outer }`,
    `, { list: ['$a'], m() {}, t: \`$a\`, }`,
  ],
  [
    `, { id: '$default' }`,
    `, { id: '$a..b' }`,
    `, { id: '$' }`,
    `, { [outer]: '$a' }`,
    ', outer',
    ', {}, 1',
    `, { ...outer, 1: '$a' }`,
  ],
);
const wire = joined(
  '@wire(',
  mostly(['adapter', 'adapters.one', 'fallback'], ['outer', 'adapters.a.b', 'everything.one', '']),
  config,
  ')',
  gap,
);
const decorator = (...usual) =>
  fc.oneof(
    { arbitrary: fc.oneof(...usual), weight: 24 },
    { arbitrary: one('@api @track ', '@api() ', '@wire ', '@other ', '@track ', '@api static '), weight: 1 },
  );
const field = joined(
  decorator(one('', '', '@api ', '@api\n', '@track ', 'static '), wire),
  name,
  fc.oneof(one(''), joined(' = ', value)),
  one(';', '\n;', ';\n', ' \n;'),
);
const keyed = joined(
  one('static [outer] = 1;', 'static [adapter];', '[adapter]() {}', 'static get [outer]() {}'),
);
const bareField = joined(name, ' = ', value, '\n  last() {}');
const method = joined(
  decorator(one('', '@api '), wire),
  one('', 'async ', '*'),
  name,
  '(x) { return ',
  value,
  '; }',
);
const accessors = name.chain((key) =>
  one(
    `@api get ${key}() {} set ${key}(v) {}`,
    `get ${key}() {} @api set ${key}(v) {}`,
    `@api get ${key}() {}`,
    `get ${key}() {}`,
    `static get ${key}() {}`,
  ),
);
const constructorFor = (derived) =>
  derived
    ? mostly(
        [
          '',
          '',
          'constructor() { super(); this.z = 1; }',
          'constructor(param) { const local = 1\n super(param)\n local }',
          'constructor(){super()}',
        ],
        [
          'constructor() { if (outer) super(); else super(1); }',
          'constructor() { return {}; }',
          `constructor() { 'use strict'; super(); }`,
          'static { outer; }',
        ],
      )
    : one('', 'constructor(param) { this.z = param; }', 'constructor(){}');

const classNamed = (id) =>
  mostly([' extends LightningElement', ' extends Base', ' extends mixin(Base)'], ['']).chain((parent) =>
    fc
      .tuple(
        fc.array(joined(gap, fc.oneof(field, field, field, keyed, bareField, method, accessors)), {
          maxLength: 5,
        }),
        constructorFor(parent !== ''),
        fc.nat(5),
        one('', ' '),
      )
      .map(
        ([members, constructor, at, end]) =>
          `class${id}${parent} {${members.toSpliced(at, 0, constructor).join('')}${end}}`,
      ),
  );

const statement = (id) =>
  fc.oneof(
    one('', 'const plain = 1;'.replace('plain', `plain${id}`), `class Plain${id} { a = 1; static b = 2; }`),
    joined(one('', 'export '), classNamed(` Helper${id}`)),
    joined(`export const mix${id} = (Base) => `, classNamed(''), ';'),
    joined(`function make${id}(${id === 1 ? 'adapter' : ''}) { `, classNamed(' Inner'), ' return Inner }'),
    joined(`const made${id} = new `, classNamed(' Named'), '();'),
  );
const defaultExport = fc.oneof(
  joined('export default ', classNamed(' Thing'), one('', ';')),
  joined('export default ', classNamed(' Thing')),
  joined('export default ', classNamed('')),
  joined(
    classNamed(' Thing'),
    '\nexport default ',
    one('Thing', 'Thing;', 'mixin(Thing);', 'outer ? Thing : Base', '(Thing)', 'undefined', '{ Thing }'),
  ),
  joined('export default ', one('mixin(', '('), classNamed(''), ')'),
  one(''),
);

/** Scripts that mix every kind of class, member and export that the fast path has a rule for. */
export const generatedScript = joined(
  one('', `'use strict'\n`, '// a class\n'),
  mostly(
    [
      `import { LightningElement, api, track, wire } from 'lwc';`,
      `import './first.js'\nimport { api, wire, track } from "lwc"\nimport { LightningElement } from 'lwc';`,
    ],
    [
      `import { LightningElement, api as track, wire } from 'lwc';`,
      `import { LightningElement } from 'lwc';`,
      `import * as LightningElement from 'lwc';`,
    ],
  ),
  `\nimport fallback, { adapter, adapters, Base, mixin } from 'x/things';\nimport * as everything from 'x/all';\nimport look from './look.scoped.css';\nconst outer = 1;\n`,
  statement(1),
  '\n',
  defaultExport,
  '\n',
  statement(2),
);
