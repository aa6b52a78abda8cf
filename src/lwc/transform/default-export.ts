import type { Node, ParseResult } from 'oxc-parser';

/**
 * LWC registers any default export that it cannot rule out as a component, which makes a plain library
 * depend on the engine. This rules out more.
 */
export function mayExportComponent({ program, module }: ParseResult): boolean {
  // A component descends from LightningElement, which a module can only have by importing something.
  if (module.staticImports.length + module.dynamicImports.length === 0) return false;
  const exported = program.body.find(
    (statement) => statement.type === 'ExportDefaultDeclaration',
  )?.declaration;
  if (exported?.type !== 'Identifier') return exported !== undefined && mayBeComponent(exported);

  for (const statement of program.body) {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (declaration?.type === 'FunctionDeclaration' || declaration?.type === 'ClassDeclaration') {
      if (declaration.id?.name === exported.name) return mayBeComponent(declaration);
    } else if (declaration?.type === 'VariableDeclaration' && declaration.kind === 'const') {
      const constant = declaration.declarations.find(
        ({ id }) => id.type === 'Identifier' && id.name === exported.name,
      );
      if (constant?.init) return mayBeComponent(constant.init);
    }
  }
  return true;
}

function mayBeComponent(value: Node): boolean {
  if (value.type === 'ClassDeclaration' || value.type === 'ClassExpression') return value.superClass !== null;
  return !/^(?:Literal|TemplateLiteral|(?:Object|Array|Binary|Unary|ArrowFunction|Function)Expression|FunctionDeclaration)$/.test(
    value.type,
  );
}
