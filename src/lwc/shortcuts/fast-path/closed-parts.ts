import type { Class, MethodDefinition, Node } from 'oxc-parser';
import { NODE_GLOBALS } from '../../../syntax/browser-values.ts';
import { childrenOf } from '../../../syntax/parse.ts';
import { bindingOf, isPropertyName } from '../../../syntax/scope.ts';
import type { ClosedPart } from '../../transform/job.ts';
import type { Script } from './script.ts';

// A bundler acts on these, or has something to say about them.
const TELLING_NODES = new Set(['ClassDeclaration', 'ClassExpression', 'ImportExpression', 'MetaProperty']);
const TELLING_GLOBALS = new Set([...NODE_GLOBALS, 'eval']);

/**
 * The runs of neighbouring methods that use nothing of their module, as they are written once the script is edited.
 * `node` is declared at the top of the module and handed to the engine, so a bundler has to keep all of it anyway.
 */
export function closedMethods(node: Class, ancestors: readonly Node[], { edited }: Script): ClosedPart[] {
  const scopes = [...ancestors, node];
  const runs: { start: number; end: number; globals: string[] }[] = [];
  let run: (typeof runs)[number] | undefined;
  for (const member of node.body.body) {
    // The fields have moved away.
    if (member.type === 'PropertyDefinition') continue;
    const globals = member.type === 'MethodDefinition' ? globalsOf(member, scopes) : undefined;
    if (!globals) {
      run = undefined;
      continue;
    }
    if (!run) runs.push((run = { start: member.start, end: member.end, globals: [] }));
    run.end = member.end;
    run.globals.push(...globals);
  }
  return runs.map(({ start, end, globals }) => ({
    text: edited.slice(start, end).trimStart(),
    globals: [...new Set(globals)],
  }));
}

/** Nothing, if the method is not closed. */
function globalsOf(method: MethodDefinition, outer: readonly Node[]): string[] | undefined {
  if (method.kind === 'constructor' || method.static || method.computed) return undefined;
  const globals: string[] = [];
  const ancestors = [...outer, method];
  const constants = new Set<Node>();
  const assigned: Node[] = [];

  function isClosed(node: Node, parent: Node): boolean {
    if (node.type === 'Identifier') {
      if (isPropertyName(node, parent) || node.name === 'undefined' || node.name === 'arguments') return true;
      const binding = bindingOf(node.name, ancestors, node);
      if (!binding) globals.push(node.name);
      else if (parent.type === 'AssignmentExpression' && parent.left === node)
        assigned.push(binding.declaration);
      return binding ? binding.scopes.length > outer.length : !TELLING_GLOBALS.has(node.name);
    }
    if (TELLING_NODES.has(node.type)) return false;
    if (node.type === 'VariableDeclaration' && node.kind === 'const')
      for (const each of node.declarations) constants.add(each);
    ancestors.push(node);
    const all = childrenOf(node).every((child) => isClosed(child, node));
    ancestors.pop();
    return all;
  }

  // Rollup warns of an assignment to a constant.
  return isClosed(method.value, method) && !assigned.some((each) => constants.has(each))
    ? globals
    : undefined;
}
