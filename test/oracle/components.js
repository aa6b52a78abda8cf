// Seeded components. In their scripts, every space separates two tokens.

const TEXTS = [
  'tmpl stc0 $fragment1',
  '\nexport default registerTemplate(tmpl);\n',
  '` $ \\ " \'',
  '&#116;mpl',
  'plain',
];
const SHEETS = [
  'p { color: rgb(1, 2, 3); }',
  'p::after { content: "stylesheet export default [stylesheet];"; } p { color: rgb(4, 5, 6); }',
  '/* @import "./absent.css"; */ .stylesheet, p { color: rgb(7, 8, 9); }',
  '',
];
const MEMBERS = [
  ['', '1'],
  [`static name = 'Renamed' ;`, `this . constructor . name === 'Renamed'`],
  ['static length = 3 ; static other = 4 ;', 'this . constructor . length + this . constructor . other'],
  ['#start = 1 ; counted = this . #start + 1 ;', 'this . counted'],
  ['early = 2 ; #twice = this . early * 2 ; #add ( a ) { return a + this . #twice ; }', 'this . #add ( 1 )'],
  ['constructor ( ) { super ( ) ; this . made = process . env . NODE_ENV ; }', 'this . made'],
  ['@track list = [ 1 ] ; get size ( ) { return this . list . length ; }', 'this . size'],
  ['label = title ;', 'this . label'],
];
/** The ways to export a class with this body. */
const EXPORTS = [
  (body) => `export default class extends LightningElement ${body}`,
  (body) => `export default class App extends LightningElement ${body}`,
  (body) => `class App extends LightningElement ${body} export default ( App ) ;`,
  (body) => `class App extends LightningElement ${body} export default App`,
  (body) => `class App { } App = class extends LightningElement ${body} ; export default App ;`,
  (body) => `let App = null ; [ App ] = [ class extends LightningElement ${body} ] ; export default App ;`,
  (body) => `const mix = ( Base ) => class extends Base ${body} ; export default mix ( LightningElement ) ;`,
  (body) => `class Base extends LightningElement ${body} export default class extends Base { more = 1 ; }`,
  (body) => `class Base extends LightningElement ${body}
    function App ( ) { return Reflect . construct ( Base , [ ] , App ) ; }
    Object . setPrototypeOf ( App , Base ) ; Object . setPrototypeOf ( App . prototype , Base . prototype ) ;
    export default App ;`,
];

/** A chain of components, each of which shows its fields, changes one, and renders the next. */
export function components(namespace, moduleCount, below) {
  const pick = (list) => list[below(list.length)];
  const count = 1 + below(3);
  return Array.from({ length: count }, (_, index) => {
    const child = index + 1 < count ? `${namespace}-c${index + 1}` : undefined;
    // The compiler's own names, and the one that it gives the child's class.
    const generated = ['tmpl', 'stc0', '$fragment1', 'stylesheet', `_${namespace}C${index + 1}`];
    const name = () =>
      pick(['plain', 'args', pick(generated), `${pick(['邮件', 'é', '$', 'a'])}${pick(generated)}`]);
    const [field, item] = [name(), name()];
    const [members, expression] = pick(MEMBERS);
    const imported = below(2) === 0 ? `'${namespace}/m${below(moduleCount)}'` : undefined;
    const body = `{ @api given ; ${field} = 'first' ; rows = [ { id : 1 } , { id : 2 } ] ; ${members}
      get computed ( ) { return JSON . stringify ( [ ${expression} , value ] ) ; }
      @api change ( ) { this . ${field} = 'second' ; } }`;
    const inner = child ? `<${child} given={${field}}></${child}>` : '';
    const loop = `<template for:each={rows} for:item="${item}"><i key={${item}.id}>{${item}.id}</i></template>`;
    return {
      js: `import { LightningElement , api , track } from 'lwc' ;
        import title from '@salesforce/label/shared.title' ;
        ${imported ? `import { value } from ${imported} ;` : 'const value = 0 ;'}
        ${pick(EXPORTS)(body)}`,
      html: `<template><p>{${field}} {given} {computed}</p><b>${pick(TEXTS)}</b>${loop}${inner}</template>`,
      [pick(['css', 'scoped.css'])]: pick(SHEETS),
    };
  });
}
