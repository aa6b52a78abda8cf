import MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { syntaxError } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';
import { oxcTransformer } from '../syntax/oxc-transformer.ts';
import { offsetOfByte, parseScript, requiredBy } from '../syntax/parse.ts';
import { type StepMap, stepMap } from '../syntax/source-map.ts';
import type { Tsconfig } from './tsconfigs.ts';

export interface Stripped {
  code: string;
  map: StepMap;
  diagnostics: Diagnostic[];
}

/** Where TypeScript's classes differ from the language's. */
export interface ClassRules {
  /** Fields are assigned in the constructor, and one with no value is only a type. */
  assignsFields: boolean;
  legacyDecorators: boolean;
}

export interface StripJob {
  source: string;
  file: string;
  filename: string;
  rules: ClassRules;
  compilerOptions: Tsconfig['config']['compilerOptions'];
}

const MAY_HAVE_COMMONJS_FORM = /\bexport\s*[=/]|\brequire\b/;

/** JavaScript with the same meaning, and no syntax lowered that does not belong to TypeScript. */
export function stripTypes({
  source,
  file,
  filename,
  rules,
  compilerOptions: options = {},
}: StripJob): Stripped {
  const { code, map, errors } = oxcTransformer().transformSync(file, source, {
    sourceType: file.endsWith('.cts') ? 'unambiguous' : 'module',
    sourcemap: true,
    typescript: {
      onlyRemoveTypeImports: Boolean(options.verbatimModuleSyntax ?? options.preserveValueImports),
      removeClassFieldsWithoutInitializer: rules.assignsFields,
    },
    assumptions: { setPublicClassFields: rules.assignsFields },
    ...(rules.legacyDecorators && {
      decorator: { legacy: true, emitDecoratorMetadata: options.emitDecoratorMetadata },
    }),
  });
  const diagnostics = errors
    .filter(({ severity }) => String(severity) === 'Error')
    .map(({ message, helpMessage, labels }) =>
      placed(
        syntaxError(message, helpMessage ?? undefined),
        filename,
        source,
        offsetOfByte(labels[0]?.start, source),
      ),
    );
  const stripped = { code, map: stepMap(map ?? {}), diagnostics };
  return diagnostics.length === 0 && MAY_HAVE_COMMONJS_FORM.test(source)
    ? asModule(stripped, { source, file, filename })
    : stripped;
}

/** In a file that is otherwise an ES module, `export =` is its default export, and `require` does not exist. */
function asModule(
  stripped: Stripped,
  { source, file, filename }: Omit<StripJob, 'rules' | 'compilerOptions'>,
): Stripped {
  const statements = parseScript(stripped.code).program.body;
  const isModuleSyntax = (statement: Node): boolean =>
    statement.type === 'ExportNamedDeclaration'
      ? statement.declaration !== null || statement.specifiers.length > 0
      : /^(?:Import|Export)/.test(statement.type);
  if (file.endsWith('.cts') && !statements.some(isModuleSyntax)) return stripped;

  const written = parseScript(source, 'module', 'ts').program.body;
  const required = new Set(statements.flatMap(requiredNames));
  const refused = written.find(
    (each) => each.type === 'TSImportEqualsDeclaration' && required.has(each.id.name),
  );
  if (refused) {
    const problem = syntaxError(
      'An ES module cannot use `import … = require()`',
      'Write an ordinary import.',
    );
    return { ...stripped, diagnostics: [placed(problem, filename, source, refused.start)] };
  }

  const isAssignment = ({ type, start, end }: Node): boolean =>
    type === 'ExpressionStatement' && stripped.code.slice(start, end).startsWith('module.exports = ');
  const assignment =
    written.some(({ type }) => type === 'TSExportAssignment') && statements.findLast(isAssignment);
  if (!assignment) return stripped;
  // The new text is as long as the old, so the source map stays right.
  const keywords = 'export default  ';
  const edited = new MagicString(stripped.code).update(
    assignment.start,
    assignment.start + keywords.length,
    keywords,
  );
  return { ...stripped, code: edited.toString() };
}

function requiredNames(statement: Node): string[] {
  return (statement.type === 'VariableDeclaration' ? statement.declarations : []).flatMap(({ id, init }) =>
    id.type === 'Identifier' && init && requiredBy(init) ? [id.name] : [],
  );
}
