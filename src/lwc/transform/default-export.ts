import type { ParseResult } from 'oxc-parser';
import { ancestryOf, isPlain, type Origin, valueOf } from '../../syntax/plain-classes.ts';
import { bindingOf, isConstant } from '../../syntax/scope.ts';

/**
 * LWC registers any default export that it cannot rule out as a component, which makes a plain library
 * depend on the engine. This rules out more.
 */
export function mayExportComponent(
  { program, module }: ParseResult,
  plainImports?: readonly Origin[],
): boolean {
  const exported = program.body.find(
    (statement) => statement.type === 'ExportDefaultDeclaration',
  )?.declaration;
  if (!exported || isPlain(ancestryOf(exported, [program]), plainImports)) return false;

  const name = exported.type === 'Identifier' ? exported.name : '';
  const binding = bindingOf(name, [program]);
  const value = (binding && valueOf(name, binding)) ?? exported;
  if (/^(?:Object|Array)Expression$/.test(value.type))
    return binding !== undefined && !isConstant(name, binding);
  // With no import, only a parent that some other module has made a global can lead to LightningElement.
  return module.staticImports.length + module.dynamicImports.length > 0 || value.type.startsWith('Class');
}
