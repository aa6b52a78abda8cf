import type { ExportDefaultDeclarationKind } from 'oxc-parser';
import { parseScript } from '../../syntax/parse.ts';
import type { CompilerOptions } from '../options.ts';

const MAY_NEED_COMPILING = /\bclass\b|\.scoped\.css|\b(?:api|track|wire)\b/;
// LWC registers any default export that could be a class.
const NEVER_A_COMPONENT = new Set<ExportDefaultDeclarationKind['type']>([
  'Literal',
  'TemplateLiteral',
  'ObjectExpression',
  'ArrayExpression',
  'FunctionDeclaration',
  'ArrowFunctionExpression',
]);
// Before this API version, LWC lowers object rest and spread.
const FIRST_API_VERSION_WITH_SPREAD = 60;

/** Whether the LWC compiler would only reprint this script, as it does labels and most helpers. */
export function isPlainScript(source: string, options: CompilerOptions): boolean {
  if (options.targetSSR || options.enableLightningWebSecurityTransforms) return false;
  if ((options.apiVersion ?? Infinity) < FIRST_API_VERSION_WITH_SPREAD || MAY_NEED_COMPILING.test(source))
    return false;
  const parsed = parseScript(source);
  if (parsed.errors.length > 0 || parsed.module.dynamicImports.length > 0) return false;
  if (!source.includes('default')) return true;
  return parsed.program.body.every(
    (statement) =>
      statement.type !== 'ExportDefaultDeclaration' || NEVER_A_COMPONENT.has(statement.declaration.type),
  );
}
