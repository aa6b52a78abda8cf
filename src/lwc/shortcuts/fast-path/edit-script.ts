import MagicString from 'magic-string';
import type { Class, Node, Program } from 'oxc-parser';
import { offsetsOf, visitAround } from '../../../syntax/parse.ts';
import { ancestryOf, isPlain } from '../../../syntax/plain-classes.ts';
import type { CompilerOptions } from '../../options.ts';
import type { ClosedPart, TransformJob } from '../../transform/job.ts';
import { assignFields, spanOf } from './class-fields.ts';
import { closedMethods } from './closed-parts.ts';
import { removeDecorators } from './decorators.ts';
import { editImports, isHarmlessUse } from './engine-imports.ts';
import { registerExport } from './registration.ts';
import { ensure, type LwcShared, MODERN_API_VERSION, type Script } from './script.ts';

// Names that the edits introduce; escapes, which could spell one; and syntax that Oxc reads but LWC's parser does not.
const DOUBTFUL_TEXT =
  /^#!|\b(?:_tmpl|_register(?:Component|Decorators)|_componentFeatureFlag)\b|__lwc_component|\\u(?:00|\{0*)(?:5[fF]|6[^0]|7[\daA])|\busing\s+[\w$]+\s*(?:=|of\b)|['"]\s*assert\s*\{/;
const WORDS_OF_INTEREST = /\b(?:class|api|track|wire|import(?=\s*[(./]))\b/g;
const WITH_SPREAD = new RegExp(`${WORDS_OF_INTEREST.source}|\\.\\.\\.`, 'g');

/** Edits a script to mean what the official compiler would make of it, or throws `Unsure`. It fills `closedParts`, if given that. */
export function editScript(
  program: Program,
  job: TransformJob,
  options: CompilerOptions,
  shared: LwcShared,
  closedParts?: ClosedPart[],
): MagicString {
  const { source } = job;
  ensure(!DOUBTFUL_TEXT.test(source), 'a name or syntax that needs care');
  const edited = new MagicString(source);
  const apiVersion = shared.getAPIVersionFromNumber(options.apiVersion);
  const script: Script = {
    source,
    program,
    edited,
    shared,
    apiVersion,
    decorators: editImports(program, source, edited),
    imports: [],
  };

  const classes = findClasses(script, options);
  const exported = program.body.find((statement) => statement.type === 'ExportDefaultDeclaration');
  let afterExport = exported && registerExport(exported, job, options, script);
  // Inner classes go first, so that what closes them comes before what closes the class around them.
  for (const { node, ancestors } of classes.toReversed()) {
    const isExported = node === exported?.declaration;
    const isPlainClass = isPlain(ancestryOf(node, ancestors), job.plainImports);
    const details = isPlainClass ? keepMembers(node) : editMembers(node, ancestors, script);
    closeClass(node, { details, afterExport: isExported ? afterExport : '', isPlainClass }, script);
    const isRegistered = details ?? (isExported ? afterExport : undefined);
    if (closedParts && isRegistered && !isPlainClass && isAtTop(node, ancestors)) {
      closedParts.push(...closedMethods(node, ancestors, script));
      // Only a wire's entry names anything.
      if (details && !script.decorators.has('wire')) closedParts.push({ text: details });
    }
    if (isExported) afterExport = undefined;
  }
  if (exported && afterExport) edited.appendLeft(exported.end, afterExport);

  // The official compiler puts each import that it adds before the earlier ones, which decides what runs first.
  const added = script.imports.toSorted((a, b) => a.offset - b.offset).toReversed();
  const first = program.body.find((statement) => !('directive' in statement && statement.directive));
  if (first && added.length > 0)
    edited.appendLeft(
      first.start,
      `${first === program.body[0] ? '' : ';'}${[...new Set(added.map(({ statement }) => statement))].join(' ')} `,
    );
  return edited;
}

function isAtTop({ type }: Class, ancestors: readonly Node[]): boolean {
  return type === 'ClassDeclaration' && ancestors.every((each) => /^(?:Program|Export)/.test(each.type));
}

/** Every class in source order. On the way, it checks the other things that the official compiler acts on. */
function findClasses(script: Script, options: CompilerOptions): { node: Class; ancestors: Node[] }[] {
  const classes: { node: Class; ancestors: Node[] }[] = [];
  const lowersSpread = script.apiVersion < MODERN_API_VERSION;
  visitAround(
    script.program,
    offsetsOf(lowersSpread ? WITH_SPREAD : WORDS_OF_INTEREST, script.source),
    (node, ancestors) => {
      const parent = ancestors.at(-1);
      if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression')
        classes.push({ node, ancestors: [...ancestors] });
      else if (node.type === 'Identifier' && script.decorators.has(node.name))
        ensure(isHarmlessUse(node, parent, ancestors.at(-2)), "a decorator's name in other code");
      else if (node.type === 'ImportExpression') {
        const isLiteral = node.source.type === 'Literal' && typeof node.source.value === 'string';
        ensure(
          !node.phase &&
            !options.dynamicImports.loader &&
            (isLiteral || !options.dynamicImports.strictSpecifier),
          'an unusual dynamic import',
        );
      } else if (lowersSpread && (node.type === 'SpreadElement' || node.type === 'RestElement')) {
        ensure(
          parent?.type !== 'ObjectExpression' && parent?.type !== 'ObjectPattern',
          'object spread in an old API version',
        );
      }
      return false;
    },
  );
  return classes;
}

/** A class that cannot be a component stays as it is written, and the engine is told nothing of it. */
function keepMembers({ body, decorators }: Class): undefined {
  const isStandard = body.body.every(
    (element) => element.type !== 'AccessorProperty' && !('decorators' in element && element.decorators[0]),
  );
  ensure(isStandard && decorators.length === 0, 'decorators in a class that is no component');
}

/** Gives what the engine is to be told of the members, if anything. */
function editMembers(node: Class, ancestors: Node[], script: Script): string | undefined {
  const isPublic = node.body.body.every(
    (element) =>
      (element.type === 'MethodDefinition' || element.type === 'PropertyDefinition') &&
      element.key.type !== 'PrivateIdentifier',
  );
  ensure(isPublic && node.decorators.length === 0, 'private members, static blocks or class decorators');
  ensure(node.superClass || script.apiVersion < MODERN_API_VERSION, 'decorators in a class with no parent');
  const details = removeDecorators(node, ancestors, script);
  assignFields(node, ancestors, script);
  return details;
}

interface Closing {
  details: string | undefined;
  /** It follows the class if that is the default export; it is missing if that export is not registered. */
  afterExport: string | undefined;
  isPlainClass: boolean;
}

function closeClass(node: Class, { details, afterExport, isPlainClass }: Closing, script: Script): void {
  const { edited, shared } = script;
  if (node.superClass) edited.prependRight(node.end - 1, `/*${shared.LWC_VERSION_COMMENT}*/`);

  const name = node.type === 'ClassDeclaration' ? node.id?.name : undefined;
  if (details)
    script.imports.push({
      offset: node.start,
      statement: 'import { registerDecorators as _registerDecorators } from "lwc";',
    });
  if (name) {
    const after = `${details ? `\n_registerDecorators(${name}, ${details});` : ''}${afterExport ?? ''}`;
    // A component's static fields have moved to the end of the class, and this follows them.
    const lastStatic = node.body.body.findLast(
      (element) => !isPlainClass && element.type === 'PropertyDefinition' && element.static,
    );
    edited.appendLeft(
      lastStatic?.type === 'PropertyDefinition' ? spanOf(lastStatic, script.source)[1] : node.end,
      after,
    );
    return;
  }
  // Unregistered, an exported class would turn from a declaration into an expression, which needs a semicolon.
  const ending = afterExport ?? (details ? ';' : '');
  if (details) edited.prependRight(node.start, '(_registerDecorators(');
  edited.appendLeft(node.end, `${details ? `, ${details}))` : ''}${ending}`);
}
