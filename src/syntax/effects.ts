import type { Class, Node } from 'oxc-parser';
import { childrenOf, parseScript } from './parse.ts';
import { isEngineImport, valueOf } from './plain-classes.ts';
import { type Binding, bindingOf, isConstant, isFunction, usesOf } from './scope.ts';

/** What running a module does, as far as other modules can tell. Each level includes those below it. */
export const Effects = {
  /** It declares things, or registers a component. */
  none: 0,
  /** It reads an import, or uses the language's built-ins, which a polyfill may supply. */
  uses: 1,
  /** It reads some other global. */
  reads: 2,
  /** It gets a value from a function that may do anything. */
  calls: 3,
  /** It changes what is not its own, or makes a call only for what that changes. */
  writes: 4,
  /** It changes a global or a built-in by name, as a polyfill does. */
  patches: 5,
} as const;

export type EffectLevel = (typeof Effects)[keyof typeof Effects];

type Scopes = readonly Node[];
type Call = Extract<Node, { callee: unknown }>;

const BUILT_IN =
  /^(?:(?:Weak)?(?:Map|Set)|Symbol|String|Number|Boolean|BigInt|RegExp|Date|\w*Error|URL|\w*Array|Math|JSON|Intl|Object|Proxy|parseInt|parseFloat|isNaN|(?:en|de)codeURI\w*)$/;
const CHANGES_FIRST_ARGUMENT =
  /^Object\.(?:freeze|seal|preventExtensions|assign|definePropert(?:y|ies)|setPrototypeOf)$/;
/** Methods of strings, arrays and the like that change nothing. */
const READING_METHOD =
  /^(?:map|flatMap|flat|filter|reduce|forEach|some|every|find|findIndex|includes|indexOf|has|keys|values|entries|concat|slice|join|split|substring|replace|replaceAll|match|test|trim|startsWith|endsWith|charAt|charCodeAt|to(?:Lower|Upper)Case|toString|hasOwnProperty|bind|resolvedOptions)$/;
const CHANGING_METHOD = /^(?:push|unshift|splice|sort|reverse|fill|set|add|get|delete)$/;
/** What Babel and TypeScript call to make a class, which changes only its first argument. */
const CLASS_HELPER = /^(?:_defineProperty|_createClass|_classCallCheck|_inherits|__extends)$/;
const FRESH_VALUE = /^(?:Class|Function|Object|Array|ArrowFunction)(?:Declaration|Expression)$/;
const CONSTANT_GLOBAL = /^(?:undefined|NaN|Infinity|arguments)$/;
const PURE_ANNOTATION = /[#@]__PURE__\s*\*\/\s*$/;

/** Judges the code that runs when a compiled module loads, with the module's own functions that this calls. */
export function effectsOf(code: string): EffectLevel {
  const { program, errors } = parseScript(code);
  return errors.length > 0 ? Effects.patches : new Judge(code).levelOf(program, []);
}

function highest(levels: EffectLevel[]): EffectLevel {
  return levels.reduce((a, b) => (b > a ? b : a), Effects.none);
}

/** In each method, `scopes` lead from the program to the node. */
class Judge {
  readonly #code: string;
  /** A function counts once, however often it is called. */
  readonly #entered = new Set<Node>();

  constructor(code: string) {
    this.#code = code;
  }

  levelOf(node: Node, scopes: Scopes): EffectLevel {
    if (isFunction(node)) return Effects.none;
    const of = (...inner: (Node | null | undefined)[]): EffectLevel => this.#ofAll(inner, [...scopes, node]);
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'MetaProperty':
      case 'BreakStatement':
      case 'ContinueStatement':
        return Effects.none;
      case 'ExportNamedDeclaration':
        return of(node.declaration);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return of(...partsAtLoad(node, scopes));
      case 'Identifier':
        return levelOfName(node.name, scopes);
      case 'MemberExpression':
        return of(node.object, node.computed ? node.property : null);
      case 'Property':
        return of(node.computed ? node.key : null, node.value);
      case 'AssignmentExpression':
        return isLocalTarget(node.left, scopes)
          ? of(node.left, node.right)
          : highest([levelOfChange(node.left, scopes), of(node.right)]);
      case 'UpdateExpression':
      case 'UnaryExpression':
        return !/^(?:\+\+|--|delete)$/.test(node.operator) || isLocalTarget(node.argument, scopes)
          ? of(node.argument)
          : levelOfChange(node.argument, scopes);
      case 'CallExpression':
      case 'NewExpression':
        return this.#ofCall(node, scopes);
      case 'TaggedTemplateExpression':
      case 'AwaitExpression':
      case 'ImportExpression':
        return highest([Effects.calls, this.#ofAll(childrenOf(node), scopes)]);
      case 'ExpressionStatement': {
        const level = of(node.expression);
        return level === Effects.calls && node.expression.type !== 'AssignmentExpression'
          ? Effects.writes
          : level;
      }
      default:
        return this.#ofAll(childrenOf(node), [...scopes, node]);
    }
  }

  #ofAll(nodes: (Node | null | undefined)[], scopes: Scopes): EffectLevel {
    return highest(nodes.map((node) => (node ? this.levelOf(node, scopes) : Effects.none)));
  }

  #ofCall(call: Call, scopes: Scopes): EffectLevel {
    const { callee } = call;
    const name = nameOf(callee);
    const [first] = call.arguments;
    if (/register(?:Component|Decorators|Template)/.test(name) && isEngineImport(name, scopes))
      return this.#ofAll([first], scopes);
    // A mixin that is given LightningElement defines a component, and a provided value is a constant.
    if (isComponentParent(call, scopes) || name.startsWith('__quayside_')) return Effects.none;

    const parts = this.#ofAll([callee, ...call.arguments], scopes);
    if (PURE_ANNOTATION.test(this.#code.slice(Math.max(call.start - 24, 0), call.start)))
      return highest([parts, Effects.uses]);
    if (first && CHANGES_FIRST_ARGUMENT.test(name) && levelOfChange(first, scopes) === Effects.patches)
      return Effects.patches;
    if (CLASS_HELPER.test(name) && isOwn(first, scopes)) return highest([parts, Effects.uses]);
    const own = this.#ofRunning(callee, scopes);
    if (own === undefined && !isHarmless(call, scopes)) return highest([parts, Effects.calls]);
    // It may call the functions that it is given.
    const given = call.arguments.map(
      (each) =>
        this.#ofRunning(each, scopes) ?? (callsBack(callee, each, scopes) ? Effects.calls : Effects.none),
    );
    return highest([parts, own ?? Effects.uses, ...given]);
  }

  /** What calling one of the module's own functions or classes does. Nothing, if the value is not known to be one. */
  #ofRunning(value: Node, scopes: Scopes): EffectLevel | undefined {
    if (value.type === 'Identifier') {
      const binding = bindingOf(value.name, scopes);
      const known = binding && valueOf(value.name, binding);
      const isCode = known && (isFunction(known) || known.type.startsWith('Class'));
      return isCode && isConstant(value.name, binding) ? this.#ofRunning(known, binding.scopes) : undefined;
    }
    if (value.type === 'ClassDeclaration' || value.type === 'ClassExpression') {
      if (value.superClass) return undefined;
      const inner = [...scopes, value];
      return highest(
        value.body.body.map((member) =>
          member.type === 'MethodDefinition' && member.kind === 'constructor'
            ? (this.#ofRunning(member.value, inner) ?? Effects.none)
            : this.#ofAll(
                [member.type === 'PropertyDefinition' && !member.static ? member.value : null],
                inner,
              ),
        ),
      );
    }
    if (!isFunction(value)) return undefined;
    if (this.#entered.has(value)) return Effects.none;
    this.#entered.add(value);
    return this.#ofAll([...value.params, value.body], [...scopes, value]);
  }
}

function partsAtLoad({ superClass, body }: Class, scopes: Scopes): (Node | null)[] {
  const isNamed = superClass?.type === 'Identifier' && bindingOf(superClass.name, scopes);
  return [
    isNamed ? null : superClass,
    ...body.body.flatMap((member): (Node | null)[] =>
      'key' in member ? [member.computed ? member.key : null, member.static ? member.value : null] : [member],
    ),
  ];
}

function levelOfName(name: string, scopes: Scopes): EffectLevel {
  const declaration = bindingOf(name, scopes)?.declaration;
  if (declaration) return declaration.type.startsWith('Import') ? Effects.uses : Effects.none;
  return CONSTANT_GLOBAL.test(name) ? Effects.none : BUILT_IN.test(name) ? Effects.uses : Effects.reads;
}

/** Whether it is a call of a built-in that changes nothing, or only what the module has made. */
function isHarmless({ callee, arguments: [first] }: Call, scopes: Scopes): boolean {
  const name = nameOf(callee);
  const [root = ''] = name.split('.');
  if (BUILT_IN.test(root) && !bindingOf(root, scopes))
    return !CHANGES_FIRST_ARGUMENT.test(name) || isOwn(first, scopes);
  if (callee.type !== 'MemberExpression' || callee.computed) return false;
  const method = nameOf(callee.property);
  return READING_METHOD.test(method) || (CHANGING_METHOD.test(method) && isOwn(callee.object, scopes));
}

/** Whether a method such as `forEach` is given a function from elsewhere. */
function callsBack(callee: Node, argument: Node, scopes: Scopes): boolean {
  const method = callee.type === 'MemberExpression' ? nameOf(callee.property) : '';
  const takesFunction = /^(?:map|flatMap|filter|reduce|forEach|some|every|find|findIndex|sort)$/.test(method);
  return (
    takesFunction && nameOf(argument) !== '' && !BUILT_IN.test(nameOf(argument)) && !isOwn(argument, scopes)
  );
}

function levelOfChange(target: Node, scopes: Scopes): EffectLevel {
  if (target.type === 'MemberExpression') return levelOfChange(target.object, scopes);
  return target.type === 'Identifier' && !bindingOf(target.name, scopes) ? Effects.patches : Effects.writes;
}

function isLocalTarget(target: Node, scopes: Scopes): boolean {
  return target.type === 'MemberExpression'
    ? isOwn(target.object, scopes)
    : bindingOf(nameOf(target), scopes) !== undefined;
}

/** Whether a value is an object that this module has made, so that changing it touches nothing else. */
function isOwn(node: Node | undefined, scopes: Scopes): boolean {
  switch (node?.type) {
    case 'ThisExpression':
      return true;
    case 'MemberExpression':
      return nameOf(node.property) === 'prototype' && isOwn(node.object, scopes);
    case 'Identifier': {
      const binding = bindingOf(node.name, scopes);
      return (
        binding !== undefined && valuesOf(node.name, binding).every((value) => isFresh(value, binding.scopes))
      );
    }
    default:
      return isFresh(node, scopes);
  }
}

/** A compiler keeps a class that has no name in a variable, which it sets later. */
function valuesOf(name: string, binding: Binding): (Node | undefined)[] {
  const { declaration, scopes } = binding;
  if (declaration.type !== 'VariableDeclarator' || declaration.init) return [valueOf(name, binding)];
  const writes = usesOf(name, scopes.at(-1) as Node).filter(({ isWritten }) => isWritten);
  return writes.length === 0
    ? [undefined]
    : writes.map(({ parent }) => (parent.type === 'AssignmentExpression' ? parent.right : undefined));
}

function isFresh(node: Node | undefined, scopes: Scopes): boolean {
  if (node?.type !== 'CallExpression' && node?.type !== 'NewExpression')
    return FRESH_VALUE.test(node?.type ?? '');
  const name = nameOf(node.callee);
  return (
    /^(?:(?:Weak)?(?:Map|Set)|Array|Object\.create)$/.test(name) &&
    !bindingOf(name.split('.', 1)[0] ?? '', scopes)
  );
}

function isComponentParent(node: Node, scopes: Scopes): boolean {
  return node.type === 'CallExpression'
    ? node.arguments.length === 1 && node.arguments.every((each) => isComponentParent(each, scopes))
    : nameOf(node) === 'LightningElement' && isEngineImport('LightningElement', scopes);
}

/** `a` or `a.b`, or else the empty text. */
function nameOf(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' && !node.computed && node.object.type === 'Identifier'
    ? `${node.object.name}.${nameOf(node.property)}`
    : '';
}
