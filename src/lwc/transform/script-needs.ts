import type { Node, ParseResult } from 'oxc-parser';
import { parseScript } from '../../syntax/parse.ts';
import type { CompilerOptions } from '../options.ts';

/**
 * What the LWC compiler has to do for a script.
 * - `nothing`: it would only reprint it, as it does labels and most helpers.
 * - `syntax`: it compiles it, but the default export is no component and is not registered as one.
 *   This keeps a plain library from depending on the engine.
 */
export type ScriptNeeds = 'nothing' | 'syntax' | 'everything';

const EXPORTS_SUBCLASS = /^\s*export default class\s[^{]*\bextends\b/m;
const MAY_NEED_COMPILING = /\bclass\b|\.scoped\.css|\b(?:api|track|wire)\b/;
// Before this API version, LWC lowers object rest and spread.
const FIRST_API_VERSION_WITH_SPREAD = 60;

export function needsOf(source: string, options: CompilerOptions): ScriptNeeds {
  if (options.targetSSR || EXPORTS_SUBCLASS.test(source)) return 'everything';
  const parsed = parseScript(source);
  if (parsed.errors.length > 0 || (source.includes('default') && mayExportComponent(parsed)))
    return 'everything';
  const lowersSyntax =
    options.enableLightningWebSecurityTransforms ||
    (options.apiVersion ?? Infinity) < FIRST_API_VERSION_WITH_SPREAD;
  return lowersSyntax || MAY_NEED_COMPILING.test(source) || parsed.module.dynamicImports.length > 0
    ? 'syntax'
    : 'nothing';
}

function mayExportComponent({ program, module }: ParseResult): boolean {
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
