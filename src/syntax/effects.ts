import type { Class, Node } from 'oxc-parser';
import { childrenOf, parseScript } from './parse.ts';
import { isEngineImport, valueOf } from './plain-classes.ts';
import { bindingOf, isFunction, usesOf } from './scope.ts';

/** What running a module does, as far as other modules can tell. Each level includes those below it. */
export const Effects = {
  /** It declares things, or registers a component. */
  none: 0,
  /** It reads a global or an import, which another module may set. */
  reads: 1,
  /** It gets a value from a function that may do anything. */
  calls: 2,
  /** It has a statement that is there only for what it changes. */
  writes: 3,
} as const;

export type EffectLevel = (typeof Effects)[keyof typeof Effects];

const PURE_BUILT_IN =
  /^(?:(?:Weak)?(?:Map|Set)|Symbol(?:\.for)?|String|Number|Boolean|BigInt|RegExp|Date(?:\.now)?|\w*Error|URL|\w+Array|Array(?:\.isArray)?|(?:Math|JSON|Number|Intl)\.\w+|Object\.(?:keys|values|entries|fromEntries|create|get\w+))$/;
const CHANGES_FIRST_ARGUMENT = /^Object\.(?:freeze|seal|assign|definePropert(?:y|ies)|setPrototypeOf)$/;
const FRESH_VALUE = /^(?:Class|Function|Object|Array|ArrowFunction)(?:Declaration|Expression)$/;
const CONSTANT_GLOBAL = /^(?:undefined|NaN|Infinity)$/;
const PURE_ANNOTATION = /[#@]__PURE__\s*\*\/\s*$/;

/** Judges the code that runs when a compiled module loads. */
export function effectsOf(code: string): EffectLevel {
  const { program, errors } = parseScript(code);
  if (errors.length > 0) return Effects.writes;
  const scopes = [program];
  const highest = (nodes: (Node | null | undefined)[], floor: EffectLevel = Effects.none): EffectLevel =>
    nodes.reduce((level, node) => (node ? (Math.max(level, levelOf(node)) as EffectLevel) : level), floor);

  /** Whether a value is an object that this module has made, so that changing it touches nothing else. */
  function isOwn(node: Node | undefined): boolean {
    if (node?.type === 'MemberExpression') return nameOf(node.property) === 'prototype' && isOwn(node.object);
    if (node?.type !== 'Identifier')
      return node?.type === 'ThisExpression' || FRESH_VALUE.test(node?.type ?? '');
    const binding = bindingOf(node.name, scopes);
    if (!binding) return false;
    // A compiler keeps a class that has no name in a variable, which it sets later.
    const assigned = binding.declaration.type === 'VariableDeclarator' && !binding.declaration.init;
    const values = assigned
      ? usesOf(node.name, program).flatMap(({ parent, isWritten }) =>
          isWritten && 'right' in parent ? [parent.right] : [],
        )
      : [valueOf(node.name, binding)];
    return values.every((value) => FRESH_VALUE.test(value?.type ?? ''));
  }

  function levelOfWrite(target: Node, value?: Node): EffectLevel {
    const isLocal =
      target.type === 'MemberExpression'
        ? isOwn(target.object)
        : bindingOf(nameOf(target), scopes) !== undefined;
    return isLocal ? highest([target, value]) : Effects.writes;
  }

  function levelOfCall(call: Extract<Node, { callee: unknown }>): EffectLevel {
    const name = nameOf(call.callee);
    const [first] = call.arguments;
    if (isEngineImport(name, scopes) && /register(?:Component|Decorators|Template)/.test(name))
      return highest([first]);
    // A mixin that is given LightningElement defines a component, and a provided value is a constant.
    if (isComponentParent(call) || name.startsWith('__quayside_')) return Effects.none;
    const isBuiltIn =
      !bindingOf(name.split('.', 1)[0] ?? '', scopes) &&
      (PURE_BUILT_IN.test(name) || (CHANGES_FIRST_ARGUMENT.test(name) && isOwn(first)));
    const isPure =
      isBuiltIn ||
      (name === '_defineProperty' && isOwn(first)) ||
      PURE_ANNOTATION.test(code.slice(Math.max(call.start - 24, 0), call.start));
    return highest([call.callee, ...call.arguments], isPure ? Effects.reads : Effects.calls);
  }

  function isComponentParent(node: Node): boolean {
    return node.type === 'CallExpression'
      ? node.arguments.length === 1 && node.arguments.every(isComponentParent)
      : nameOf(node) === 'LightningElement' && isEngineImport('LightningElement', scopes);
  }

  function levelOfClass({ superClass, body }: Class): EffectLevel {
    const atLoad = body.body.flatMap((member): (Node | null)[] =>
      'key' in member ? [member.computed ? member.key : null, member.static ? member.value : null] : [member],
    );
    return highest([
      superClass?.type === 'Identifier' && bindingOf(superClass.name, scopes) ? null : superClass,
      ...atLoad,
    ]);
  }

  function levelOf(node: Node): EffectLevel {
    if (isFunction(node)) return Effects.none;
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'MetaProperty':
        return Effects.none;
      case 'ExportNamedDeclaration':
        return highest([node.declaration]);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return levelOfClass(node);
      case 'Identifier': {
        const declaration = bindingOf(node.name, scopes)?.declaration;
        const isOutside = declaration
          ? declaration.type.startsWith('Import')
          : !CONSTANT_GLOBAL.test(node.name);
        return isOutside ? Effects.reads : Effects.none;
      }
      case 'MemberExpression':
        return highest([node.object, node.computed ? node.property : null]);
      case 'Property':
        return highest([node.computed ? node.key : null, node.value]);
      case 'AssignmentExpression':
        return levelOfWrite(node.left, node.right);
      case 'UpdateExpression':
        return levelOfWrite(node.argument);
      case 'UnaryExpression':
        return node.operator === 'delete' ? levelOfWrite(node.argument) : levelOf(node.argument);
      case 'CallExpression':
      case 'NewExpression':
        return levelOfCall(node);
      case 'TaggedTemplateExpression':
      case 'AwaitExpression':
      case 'ImportExpression':
        return highest(childrenOf(node), Effects.calls);
      case 'ExpressionStatement': {
        // A call whose value is not kept is made for what it changes.
        const level = levelOf(node.expression);
        return level === Effects.calls && node.expression.type !== 'AssignmentExpression'
          ? Effects.writes
          : level;
      }
      default:
        return highest(childrenOf(node));
    }
  }

  return highest(program.body);
}

/** `a` or `a.b`, or else the empty text. */
function nameOf(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' && !node.computed && node.object.type === 'Identifier'
    ? `${node.object.name}.${nameOf(node.property)}`
    : '';
}
