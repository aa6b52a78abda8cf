import type MagicString from 'magic-string';
import type { ImportDeclaration, Node, Program } from 'oxc-parser';
import { ensure } from './script.ts';

const DECORATORS = new Set(['api', 'track', 'wire']);

/** Takes the decorators, which the engine does not export, out of the imports, and marks scoped stylesheets. */
export function editImports({ body }: Program, source: string, edited: MagicString): Set<string> {
  const decorators = new Set<string>();
  for (const statement of body) {
    if (statement.type !== 'ImportDeclaration') continue;
    ensure(!statement.phase, 'an import with a phase');
    if (statement.source.value.endsWith('.scoped.css'))
      edited.appendLeft(statement.source.end - 1, '?scoped=true');
    if (statement.source.value !== 'lwc') continue;

    const kept = statement.specifiers.filter((specifier) => {
      const name =
        specifier.type === 'ImportSpecifier' &&
        (specifier.imported.type === 'Identifier' ? specifier.imported.name : specifier.imported.value);
      if (!name || !DECORATORS.has(name)) return true;
      ensure(
        specifier.local.name === name && specifier.start === specifier.local.start,
        'a decorator under another name',
      );
      decorators.add(name);
      return false;
    });
    if (kept.length < statement.specifiers.length) rewrite(statement, kept, source, edited);
  }
  return decorators;
}

function rewrite(statement: ImportDeclaration, kept: Node[], source: string, edited: MagicString): void {
  ensure(
    kept.every(({ type }) => type === 'ImportSpecifier') && statement.attributes.length === 0,
    'an unusual import from lwc',
  );
  const names = kept.map(({ start, end }) => source.slice(start, end));
  // The statement before it may have no semicolon of its own.
  edited.update(
    statement.start,
    statement.end,
    names.length > 0 ? `import { ${names.join(', ')} } from 'lwc';` : ';',
  );
}

/** Whether an identifier called `api`, `track` or `wire` is a decorator, its import, or only a property's name. */
export function isHarmlessUse(node: Node, parent: Node | undefined, grandparent: Node | undefined): boolean {
  switch (parent?.type) {
    case 'Decorator':
    case 'ImportSpecifier':
      return true;
    case 'CallExpression':
      return parent.callee === node && grandparent?.type === 'Decorator';
    case 'MemberExpression':
      return parent.property === node && !parent.computed;
    case 'Property':
      return parent.key === node && !parent.computed && !parent.shorthand;
    case 'MethodDefinition':
    case 'PropertyDefinition':
      return parent.key === node && !parent.computed;
    default:
      return false;
  }
}
