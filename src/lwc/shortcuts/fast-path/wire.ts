import type { Decorator, Node, ObjectExpression } from 'oxc-parser';
import { isDeclared } from '../../../syntax/scope.ts';
import { ensure, type Script } from './script.ts';

// LWC writes a step of a path in another way, or fails, if it was a reserved word in any edition.
const RESERVED = new Set(
  `abstract await boolean break byte case catch char class const continue debugger default delete do double else enum
  export extends false final finally float for function goto if implements import in instanceof int interface let long
  native new null package private protected public return short static super switch synchronized this throw throws
  transient true try typeof var void volatile while with yield`.split(/\s+/),
);

/** What the engine is told of one `@wire(adapter, config)`. */
export function describeWire(
  { expression, start, end }: Decorator,
  isMethod: boolean,
  ancestors: readonly Node[],
  script: Script,
): string {
  ensure(
    expression.type === 'CallExpression' && expression.arguments.length <= 2,
    '@wire with more arguments',
  );
  // Its text is copied, so nothing in it may need an edit of its own.
  ensure(!/\bclass\b/.test(script.source.slice(start, end)), 'a class in a wire config');
  const [adapter, config] = expression.arguments;
  const root = adapter?.type === 'MemberExpression' && !adapter.computed ? adapter.object : adapter;
  ensure(
    adapter &&
      root?.type === 'Identifier' &&
      isImported(root.name, script) &&
      !isDeclared(root.name, ancestors.slice(1)),
    'an adapter that is not imported',
  );
  ensure(!config || config.type === 'ObjectExpression', 'a wire config that is not an object');

  const { dynamic, variables, entries } = readConfig(config?.properties ?? [], script);
  return `{ ${[
    `adapter: ${textOf(adapter, script)}`,
    ...(config ? [`dynamic: [${dynamic.join(', ')}]`] : []),
    ...(isMethod ? ['method: 1'] : []),
    `config: function ($cmp) { ${variables.join('')}return { ${entries.join(', ')} }; }`,
  ].join(', ')} }`;
}

/** A value such as `'$record.id'` is read from the component, after the values that are fixed. */
function readConfig(
  properties: ObjectExpression['properties'],
  script: Script,
): Record<'dynamic' | 'variables' | 'entries', string[]> {
  const dynamic: string[] = [];
  const variables: string[] = [];
  const fixed: string[] = [];
  const reactive: string[] = [];
  for (const property of properties) {
    ensure(property.type === 'SpreadElement' || !property.computed, 'a computed key in a wire config');
    const value =
      property.type === 'Property' && property.value.type === 'Literal' ? property.value.value : undefined;
    if (property.type === 'SpreadElement' || typeof value !== 'string' || !value.startsWith('$')) {
      fixed.push(textOf(property, script));
      continue;
    }
    const { key } = property;
    const name = key.type === 'Identifier' ? key.name : key.type === 'Literal' ? key.value : undefined;
    const [first, ...steps] = value.slice(1).split('.');
    ensure(
      typeof name === 'string' &&
        [first ?? '', ...steps].every((step) => /^[A-Za-z_$][\w$]*$/.test(step) && !RESERVED.has(step)),
      'an unusual reactive value',
    );
    dynamic.push(JSON.stringify(name));

    const last = steps.pop();
    const variable = `v${variables.length + 1}`;
    if (last) variables.push(`let ${variable} = $cmp.${first}; `);
    const guards = [
      `${variable} != null`,
      ...steps.map((step) => `(${variable} = ${variable}.${step}) != null`),
    ];
    reactive.push(
      `${textOf(key, script)}: ${last ? `${guards.join(' && ')} ? ${variable}.${last} : undefined` : `$cmp.${first}`}`,
    );
  }
  return { dynamic, variables, entries: [...fixed, ...reactive] };
}

function isImported(name: string, { program }: Script): boolean {
  return program.body.some(
    (statement) =>
      statement.type === 'ImportDeclaration' &&
      statement.specifiers.some(
        ({ type, local }) => local.name === name && type !== 'ImportNamespaceSpecifier',
      ),
  );
}

function textOf({ start, end }: Node, { source }: Script): string {
  return source.slice(start, end);
}
