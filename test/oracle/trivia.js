// Comments that look like the code which a bundler edits.
const COMMENTS = [
  'export default App;',
  `import title from '@salesforce/label/shared.title';`,
  `import './nowhere.js';`,
  'class A extends LightningElement { a = 1 }',
  '@api @track @decorated accessor a',
  '@type {any}',
  'const tmpl = stc0; export default tmpl;',
  'process.env.NODE_ENV __FLAG__',
  `require('x'); module.exports = exports;`,
  '#secret',
  `} ) ] ; " ' \``,
  '😀 邮件',
  '',
];
// No line break may follow these tokens, or come before those.
const JOINED_TO_NEXT = /^(?:return|async|throw|yield)$/;
const JOINED_TO_PREVIOUS = /^(?:=>|\+\+)/;

/** Puts comments and line breaks between the tokens of code, in which every space separates two tokens. */
export function withTrivia(code, below) {
  const density = [0, 40, 8, 3][below(4)];
  const tokens = code.trim().split(/\s+/);
  const gapAfter = (token, next = '') => {
    if (density === 0 || below(density) > 0)
      return /[;{}]$/.test(token) && !JOINED_TO_PREVIOUS.test(next) ? '\n' : ' ';
    const comment = COMMENTS[below(COMMENTS.length)];
    const inLine = [` /* ${comment} */ `, `/** ${comment} */`];
    const breaking = [` // ${comment}\n`, ` /*\n${comment}\n*/ `, '\n'];
    const choices =
      JOINED_TO_NEXT.test(token) || JOINED_TO_PREVIOUS.test(next) ? inLine : [...inLine, ...breaking];
    return choices[below(choices.length)];
  };
  return tokens.map((token, index) => token + gapAfter(token, tokens[index + 1])).join('');
}
