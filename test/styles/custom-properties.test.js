import { transform } from 'quayside';
import { expect, test } from 'vitest';
import { places } from '../support/project.js';

const compile = (source, allowDefinition) =>
  transform(source, 'a.css', {
    namespace: 'x',
    name: 'a',
    stylesheetConfig: {
      customProperties: { allowDefinition, resolution: { type: 'module', name: 'x/vars' } },
    },
  });

/** The CSS for native shadow, with a resolver that shows its arguments. */
async function cssOf(source) {
  const { code } = await compile(source, true);
  const [, name] = /^import (\w+) from/.exec(code);
  const body = code.slice(code.indexOf('\n')).replace('export default', 'return');
  const [sheet] = new Function(name, body)((...values) => `<${values.join('|')}>`);
  return sheet(undefined, true, true);
}

test.each([
  ['p { top: var(--a, "\\"" var(--b) \'$&\') }', 'p {top: <--a|"\\"" <--b> \'$&\'>}'],
  ['p { top: var(--a, "\0 + b + \0") }', 'p {top: <--a|"\uFFFD + b + \uFFFD">}'],
  ['p { content: "quayside-var-0-" var(--a) }', 'p {content: "quayside-var-0-" <--a>}'],
  ['.quayside-\nvar-0- { top: var(--a) }', '.quayside-var-0- {top: <--a>}'],
  [':host { top: var(--a); > p { top: var(--b) } }', ':host {top: <--a>;}:host > p {top: <--b>;}'],
])("only var() becomes a call, and the author's text stays text: %j", async (source, css) => {
  expect(await cssOf(source)).toBe(css);
});

test('a forbidden definition in a nested rule keeps its place', async () => {
  const error = await compile('p {\n  > i {\n    --a: 0;\n  }\n}', false).catch((thrown) => thrown);
  expect(places(error)).toEqual(['2203 a.css:3:5']);
});
