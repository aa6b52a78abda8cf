/** An import that the template compiler adds, whether or not the stylesheet exists. */
export interface ImplicitStyle {
  statement: string;
  binding: string;
  specifier: string;
}

const IMPLICIT_IMPORT = /import (_implicit(?:Scoped)?Stylesheets) from (".*");\n/gy;

export function implicitStylesOf(code: string): ImplicitStyle[] {
  return [...code.matchAll(IMPLICIT_IMPORT)].map(([statement, binding = '', literal = '']) => ({
    statement,
    binding,
    specifier: JSON.parse(literal) as string,
  }));
}

/** Takes a missing stylesheet out of a compiled template, which spares Rollup a module and a branch. */
export function withoutImplicitStyle(code: string, { statement, binding }: ImplicitStyle): string {
  const start = code.lastIndexOf(`\nif (${binding}) {\n`);
  const end = code.indexOf('\n}', start);
  if (start === -1 || end === -1) return code;
  // Blank lines keep the lines of the source map in step.
  return (code.slice(0, start) + '\n\n\n' + code.slice(end + 2)).replace(statement, '\n');
}
