// Seeded modules that are no components. In their code, every space separates two tokens.

/** Each is an expression whose value tells whether the language's meaning was kept. */
const EXPRESSIONS = [
  'process . env . NODE_ENV',
  `process [ 'env' ] ?. NODE_ENV`,
  '( ( ) => { const { NODE_ENV : mode , ABSENT = 1 } = process . env ; return mode + ABSENT ; } ) ( )',
  '( ( { env : { NODE_ENV } } = process ) => NODE_ENV ) ( )',
  '( ( ) => { let rest ; ( { ... rest } = __APP__ ) ; return rest . size ; } ) ( )',
  '( ( a = __FLAG__ ) => { var __FLAG__ = 5 ; return a + __FLAG__ ; } ) ( )',
  `( ( ) => { switch ( __FLAG__ ) { case 7 : let __FLAG__ = 'inner' ; return __FLAG__ ; } } ) ( )`,
  '( ( process ) => process . env . NODE_ENV ) ( { env : { NODE_ENV : 3 } } )',
  '( { __FLAG__ , a : __APP__ . size , [ __FLAG__ ] : 1 } )',
  '( ( ) => { try { throw 2 ; } catch ( __FLAG__ ) { return __FLAG__ ; } } ) ( )',
  `'__FLAG__' + \`process.env.NODE_ENV\${ __FLAG__ }\``,
  'new ( class { a = 1 ; b ; [ `c` ] = ( ) => 1 ; static d = this . name . length > -1 ; } ) ( ) . c ( )',
  'new ( class extends Error { message ; name = 1 ; } ) ( `lost` ) . message',
  '( class extends Map { static name = `Named` ; static length = 4 ; } ) . name',
  'new ( class { #a = 1 ; #b ( ) { return this . #a ; } get #c ( ) { return this . #b ( ) + 1 ; } d = this . #c ; e = #a in this ; } ) ( )',
  '( class { static a = [ ] ; static { this . a . push ( 1 ) ; } static #b = this . a . push ( 2 ) ; } ) . a',
];

const PARENT = `class Shape { get kind ( ) { return 'shape' ; } set sides ( value ) { this . set = value ; } }`;
const HEIR = `{ kind = 'own' ; sides = 4 ; }`;

/** What a module does as it loads, given its name and the values that it may read from its imports. */
const BODIES = [
  (name) => `export const value = '${name}' ;`,
  (name) => `export const value = '${name}' ;`,
  (name) => `note ( '${name}' ) ; export const value = '${name}' ;`,
  (name) => `export const value = note ( '${name}' ) ;`,
  (name) => `globalThis . setting = '${name}' ; export const value = 1 ;`,
  // To Rollup a bare global may throw. It would put off a module that only reads `globalThis.setting` until its value is used.
  () => `export const value = String ( setting ) ;`,
  (name) => `export class Noted { static at = note ( '${name}' ) ; } export const value = 2 ;`,
  (name, values) => `export const value = [ '${name}' , ${values.join(' , ')} ] ;`,
  (name, values) => `export const value = note ( '${name}' , ${values.join(' , ')} ) ;`,
];

/** `imports[a]` lists the modules that `a` imports, mostly later ones. */
function graphOf(count, below) {
  const hasCycles = below(4) === 0;
  return Array.from({ length: count }, (_, from) => {
    const targets = Array.from({ length: below(4) }, () =>
      hasCycles && below(4) === 0 ? below(count) : from + 1 + below(count - from),
    );
    return [...new Set(targets)].filter((target) => target < count && target !== from);
  });
}

function reaches(graph, from, to) {
  const seen = new Set(graph[from]);
  for (const each of seen) for (const next of graph[each]) seen.add(next);
  return seen.has(to);
}

/** Modules that import one another in every way. Each exports `value`, `Shape`, `read` and `lazy`. */
export function plainModules(namespace, below) {
  const pick = (list) => list[below(list.length)];
  const graph = graphOf(3 + below(7), below);
  const specifierOf = (index) => `'${namespace}/m${index}'`;

  const sources = graph.map((imports, index) => {
    const [statements, values, later, parents] = [[], [], [], ['Shape']];
    for (const target of imports) {
      const from = specifierOf(target);
      const [statement, value, parent] = pick([
        [`import ${from} ;`],
        [`import { value as unused${target} } from ${from} ;`],
        [`import { value as v${target} , Shape as S${target} } from ${from} ;`, `v${target}`, `S${target}`],
        [`import * as all${target} from ${from} ;`, `all${target} . value`, `all${target} . Shape`],
        [`export { value as passed${target} } from ${from} ;`],
      ]);
      statements.push(statement);
      if (value) later.push(value);
      // In a cycle, the other module may not have run yet.
      if (!value || reaches(graph, target, index)) continue;
      values.push(value);
      parents.push(parent);
    }
    if (below(4) === 0) {
      statements.push(`import title from '@salesforce/label/shared.title' ;`);
      later.push('title');
    }
    return `${statements.join(' ')} ${pick(BODIES)(`m${index}`, values)}
      export ${PARENT} class Heir extends ${pick(parents)} ${HEIR}
      export const read = ( ) => [ ${[...later, pick(EXPRESSIONS)].join(' , ')} , new Heir ( ) ] ;
      export const lazy = ( ) => ${below(3) === 0 ? `import ( ${specifierOf(below(graph.length))} )` : 'null'} ;
      ${pick(['', 'export default Heir ;', 'export default ( read ) ;', 'export default function ( ) { }'])}`;
  });
  return { sources, hasCycle: graph.some((_, index) => reaches(graph, index, index)) };
}
