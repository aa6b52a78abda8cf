import type { Class, Decorator, MethodDefinition, Node, PropertyDefinition } from 'oxc-parser';
import { ensure, type Script } from './script.ts';
import { describeWire } from './wire.ts';

type Member = MethodDefinition | PropertyDefinition;

const ACCESSOR_BITS: Record<string, number> = { get: 1, set: 2 };

/** Takes a class's decorators out, and returns the object that tells the engine of them and of the fields. */
export function removeDecorators(
  node: Class,
  ancestors: readonly Node[],
  script: Script,
): string | undefined {
  const members = node.body.body.filter(
    (element): element is Member =>
      element.type === 'MethodDefinition' || element.type === 'PropertyDefinition',
  );
  const found = { publicProps: [], publicMethods: [], track: [], wire: [], fields: [] } as Record<
    'publicProps' | 'publicMethods' | 'track' | 'wire' | 'fields',
    string[]
  >;
  const decorated = new Set<string>();

  for (const member of members) {
    const [decorator, ...others] = member.decorators;
    const name =
      member.key.type === 'Identifier' && !member.computed && !member.static ? member.key.name : undefined;
    const kind = 'kind' in member ? member.kind : 'field';
    if (!decorator) {
      if (kind === 'field' && name !== undefined) found.fields.push(JSON.stringify(name));
      continue;
    }
    ensure(
      name !== undefined && others.length === 0 && !decorated.has(name) && !(name in Object.prototype),
      'an unusual decorated member',
    );
    decorated.add(name);
    const which = nameOf(decorator, script);
    if (which === 'wire') {
      ensure(kind === 'field' || kind === 'method', '@wire on an accessor');
      found.wire.push(`${name}: ${describeWire(decorator, kind === 'method', ancestors, script)}`);
    } else if (which === 'track') {
      ensure(kind === 'field', '@track on a method');
      found.track.push(`${name}: 1`);
    } else if (kind === 'method') found.publicMethods.push(JSON.stringify(name));
    else found.publicProps.push(`${name}: { config: ${publicPropertyBits(member, name, members, script)} }`);
    script.edited.remove(decorator.start, decorator.end);
  }

  const entries = Object.entries(found)
    .filter(([, items]) => items.length > 0)
    .map(([key, items]) =>
      key === 'publicMethods' || key === 'fields'
        ? `${key}: [${items.join(', ')}]`
        : `${key}: { ${items.join(', ')} }`,
    );
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : undefined;
}

function nameOf({ expression }: Decorator, { decorators }: Script): string {
  const callee = expression.type === 'CallExpression' ? expression.callee : expression;
  ensure(callee.type === 'Identifier' && decorators.has(callee.name), 'a decorator that is not from lwc');
  ensure((callee.name === 'wire') === (callee !== expression), 'a decorator that is wrongly called');
  return callee.name;
}

/** Which of a getter and a setter the property has. Whatever LWC refuses is left for LWC to report. */
function publicPropertyBits(member: Member, name: string, members: Member[], { shared }: Script): number {
  const isRefused =
    /^(?:part$|on|data.)/.test(name) ||
    shared.DISALLOWED_PROP_SET.has(name) ||
    shared.AMBIGUOUS_PROP_SET.has(name);
  ensure(
    !isRefused && !(member.value?.type === 'Literal' && member.value.value === true),
    'a public property that LWC refuses',
  );
  if (member.type === 'PropertyDefinition') return 0;
  return members
    .filter(({ key }) => key.type === 'Identifier' && key.name === name)
    .reduce(
      (bits, other) => bits | (other.type === 'MethodDefinition' ? (ACCESSOR_BITS[other.kind] ?? 0) : 0),
      0,
    );
}
