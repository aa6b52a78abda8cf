import { createRequire } from 'node:module';
import path from 'node:path';
import MagicString from 'magic-string';
import type { AccessorProperty, Node, Program } from 'oxc-parser';
import type TypeScript from 'typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { placed } from '../../diagnostics/place.ts';
import {
  decoratedAccessor,
  decoratorBesideComponent,
  decoratorNeedsTypeScript,
} from '../../diagnostics/syntax-messages.ts';
import { parseScript } from '../../syntax/parse.ts';
import { classesIn, isEngineDecorator, isEngineImport } from '../../syntax/plain-classes.ts';
import { mapOfEdits, movedBack, type StepMap, stepMap, withoutMapComment } from '../../syntax/source-map.ts';
import type { Sources } from './sources.ts';
import { broken, type Module, rewritten } from './module.ts';
import type { Report } from '../../diagnostics/report.ts';

type Lowered = { code: string; map: StepMap };

// It passes over LWC's decorators, scoped package names and the tags of doc comments, so that few scripts are parsed.
const TELLTALE =
  /@(?<!['"`]@|(?:\*|\/\/)[ \t]{0,40}@)(?!(?:api|track|wire|link|code|__PURE__)(?![\w$]))|\baccessor[ \t/#['"]/g;

type Surroundings = Pick<Sources, 'nameOf' | 'sourceOf' | 'typeScriptFolder'>;

/** Lowers standard decorators and `accessor` fields, which browsers do not run, and LWC's compiler does not read. */
export function withoutDecorators(module: Module, sources: Surroundings, report: Report): Module {
  const { id, code } = module;
  if (/\.(?:html|css|json)(?:\?|$)/.test(id) || code.search(TELLTALE) === -1 || !code.includes('class'))
    return module;
  const { program, errors } = parseScript(code);
  if (errors.length > 0) return module;
  const { foreign, engine, accessors } = membersIn(program, code);
  const refuse = (problem: Diagnostic, { start }: Node): Module => {
    report.add(
      movedBack(placed(problem, sources.nameOf(id), code, start), module.maps, sources.sourceOf(id) ?? ''),
    );
    return broken(module);
  };

  const misplaced = engine.find(({ owner }) => owner.type === 'AccessorProperty');
  if (misplaced) return refuse(decoratedAccessor(), misplaced.node);
  const [first] = foreign;
  if (!first) return accessors.length > 0 ? rewritten(module, withoutAccessors(code, accessors)) : module;
  if (engine.length > 0 || foreign.some(({ isInComponent }) => isInComponent)) {
    // LWC has a message of its own for a component's members.
    const other = foreign.find(
      ({ isInComponent, owner }) => !isInComponent || owner.type.startsWith('Class'),
    );
    return other ? refuse(decoratorBesideComponent(), other.node) : module;
  }
  const lowered = withTypeScript(code, sources.typeScriptFolder());
  return lowered ? rewritten(module, lowered) : refuse(decoratorNeedsTypeScript(), first.node);
}

interface FoundDecorator {
  node: Node;
  /** The class or the member that it is on. */
  owner: Node;
  isInComponent: boolean;
}

function membersIn(
  program: Program,
  code: string,
): { foreign: FoundDecorator[]; engine: FoundDecorator[]; accessors: AccessorProperty[] } {
  const found: ReturnType<typeof membersIn> = { foreign: [], engine: [], accessors: [] };
  for (const { node: holder, ancestors } of classesIn(program, code)) {
    const isInComponent =
      holder.superClass?.type === 'Identifier' && isEngineImport(holder.superClass.name, ancestors);
    for (const owner of [holder, ...holder.body.body]) {
      if (owner.type === 'AccessorProperty') found.accessors.push(owner);
      for (const node of 'decorators' in owner ? owner.decorators : [])
        found[isEngineDecorator(node, ancestors) ? 'engine' : 'foreign'].push({ node, owner, isInComponent });
    }
  }
  return found;
}

/** `accessor a = 1` is a getter and a setter over a private field. */
function withoutAccessors(code: string, accessors: AccessorProperty[]): Lowered {
  const edited = new MagicString(code);
  let prefix = '_accessor';
  while (code.includes(prefix)) prefix += '$';
  for (const [index, { key, value, computed, static: isStatic, start, end }] of accessors.entries()) {
    const [name, modifier] = [prefix + index, isStatic ? 'static ' : ''];
    // A computed key is evaluated once, for the getter.
    if (computed) edited.append(`\nvar ${name};`);
    const again = computed ? `[${name}]` : code.slice(key.start, key.end);
    const rest = `${computed ? ')]' : ''}() { return this.#${name}; } ${modifier}set ${again}(value) { this.#${name} = value; } ${modifier}#${name}`;
    edited
      .update(start, key.start, `;${modifier}get ${computed ? `[${name} = (` : ''}`)
      .appendLeft(key.end, rest);
    if (value) edited.update(key.end, value.start, ' = (').appendLeft(value.end, ');');
    else edited.appendLeft(key.end, ';');
    edited.remove((value ?? key).end, end);
  }
  return { code: edited.toString(), map: mapOfEdits(edited) };
}

/** Oxc does not lower standard decorators. TypeScript 5 and 6 do; 7 has no API. */
function withTypeScript(source: string, folder: string | undefined): Lowered | undefined {
  const ts = folder && (createRequire(path.join(folder, 'package.json'))('typescript') as typeof TypeScript);
  if (!ts || typeof ts.transpileModule !== 'function' || Number.parseInt(ts.version, 10) < 5)
    return undefined;
  const { outputText, sourceMapText = '{}' } = ts.transpileModule(source, {
    fileName: 'module.js',
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, sourceMap: true },
  });
  return {
    code: withOwnHelpers(withoutMapComment(outputText)),
    map: stepMap(JSON.parse(sourceMapText) as StepMap),
  };
}

/** TypeScript writes `var __a = (this && this.__a) || …`, and a module has no `this`. Each line keeps its length, for the map. */
function withOwnHelpers(code: string): string {
  const edited = new MagicString(code);
  for (const statement of parseScript(code).program.body) {
    const init = statement.type === 'VariableDeclaration' ? statement.declarations[0]?.init : undefined;
    const test = init?.type === 'LogicalExpression' ? init.left : undefined;
    if (test?.type === 'LogicalExpression' && test.left.type === 'ThisExpression')
      edited.update(test.start, test.end, 'false'.padEnd(test.end - test.start));
  }
  return edited.toString();
}
