import { compileFunction } from 'node:vm';
import MagicString from 'magic-string';
import { parseScript } from '../../../syntax/parse.ts';
import { exportNameOf } from '../../../syntax/plain-classes.ts';

/** What a compiled template or stylesheet is seen to do. */
interface Behaviour {
  imports: string[];
  /** Each call that it makes to an import or to the engine, in order. */
  calls: unknown[];
  exported: unknown;
}

/**
 * Runs a compiled template or stylesheet with a stand-in for each import, and calls what it exports as the engine would.
 * A specifier that is `missing` leads to nothing, as an implicit stylesheet with no file does.
 */
export function behaviourOf(code: string, kind: 'template' | 'style', missing?: string): Behaviour {
  const { body, imports } = asFunctionBody(code);
  const recorder = new Recorder();
  const load = (specifier: string, name: string): unknown =>
    specifier === missing ? undefined : recorder.standIn(`${specifier} ${name}`);
  const exported: unknown = compileFunction(body, ['$import'])(load);
  const [api, component, slots] = ['api', 'component', 'slots'].map((name) => recorder.standIn(name));
  const argumentLists =
    kind === 'template'
      ? [[api, component, slots, {}]]
      : [
          ['token', false, false],
          [undefined, true, true],
        ];
  return {
    imports: imports.filter((specifier) => specifier !== missing),
    calls: recorder.calls,
    exported: recorder.describe(exported, argumentLists),
  };
}

function asFunctionBody(code: string): { body: string; imports: string[] } {
  const { program, errors } = parseScript(code);
  if (errors[0]) throw new Error(errors[0].message);
  const edited = new MagicString(code);
  const imports: string[] = [];
  for (const statement of program.body) {
    if (statement.type === 'ExportDefaultDeclaration')
      edited.update(statement.start, statement.declaration.start, 'const $exported = ');
    if (statement.type !== 'ImportDeclaration') continue;
    imports.push(statement.source.value);
    edited.remove(statement.start, statement.end);
    for (const each of statement.specifiers) {
      const name = each.type === 'ImportSpecifier' ? exportNameOf(each.imported) : each.type;
      edited.prepend(
        `const ${each.local.name} = $import(...${JSON.stringify([statement.source.value, name])});`,
      );
    }
  }
  return { body: `'use strict';${edited.toString()}\n;return $exported;`, imports };
}

class Recorder {
  readonly calls: unknown[] = [];
  readonly #names = new WeakMap<object, string>();

  /** Any property of it is another stand-in, and so is the result of a call to it. */
  standIn(name: string): unknown {
    const proxy = new Proxy(() => {}, {
      get: (_, key) => {
        if (key === Symbol.toPrimitive) return () => name;
        if (key === Symbol.iterator) return () => [this.standIn(`${name}[0]`)].values();
        // This makes it a list of one, as an imported stylesheet is.
        return key === 'length' ? 1 : this.standIn(`${name}.${String(key)}`);
      },
      apply: (_, __, given: unknown[]) => {
        // The engine gives a template back, and renders it later.
        const isRegistered = name === 'lwc registerTemplate';
        const isTemplate = isRegistered || name === 'lwc freezeTemplate';
        const callbackArguments = isTemplate
          ? []
          : [[0, 1, 2, 3].map((index) => this.standIn(`argument ${index}`))];
        const count = this.calls.push([name, this.describe(given, callbackArguments)]);
        return isRegistered ? given[0] : this.standIn(`result ${count}`);
      },
    });
    this.#names.set(proxy, name);
    return proxy;
  }

  /** A value as plain data. A function is its properties, and what it returns for each list of arguments. */
  describe(value: unknown, argumentLists: unknown[][]): unknown {
    if (typeof value !== 'function' && (typeof value !== 'object' || value === null)) return value;
    const name = this.#names.get(value);
    if (name !== undefined) return { standIn: name };
    const properties = Object.entries(value).map(([key, item]) => [key, this.describe(item, argumentLists)]);
    if (typeof value !== 'function') return { isArray: Array.isArray(value), properties };
    return { properties, results: argumentLists.map((list) => this.describe(value(...list), [])) };
  }
}
