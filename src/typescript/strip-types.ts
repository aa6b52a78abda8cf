import { createRequire } from 'node:module';
import type * as OxcTransform from 'oxc-transform';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { syntaxError } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';
import { importsEngine } from '../syntax/imports-engine.ts';
import { type StepMap, stepMap } from '../syntax/source-map.ts';
import type { Tsconfig } from './tsconfigs.ts';

export interface Stripped {
  code: string;
  map: StepMap;
  diagnostics: Diagnostic[];
}

export interface StripJob {
  source: string;
  file: string;
  filename: string;
  /** Whether the LWC compiler comes next. It needs the decorators and the fields as they are written. */
  isLwc: boolean;
  compilerOptions: Tsconfig['config']['compilerOptions'];
}

const IMPORT_REQUIRE = /\bimport\s+([\w$]+)\s*=\s*require\b/g;
const PARAMETER_PROPERTY = /\bconstructor\s*\([^)]*\b(?:private|protected|public|readonly)\s/;

/** JavaScript with the same meaning, and no syntax lowered that does not belong to TypeScript. */
export function stripTypes({
  source,
  file,
  filename,
  isLwc,
  compilerOptions: options = {},
}: StripJob): Stripped {
  const { transformSync } = createRequire(import.meta.url)('oxc-transform') as typeof OxcTransform;
  const usesEngine = importsEngine(source);
  // A component has no parameter properties, and a field may rely on their being set before it.
  const isPlain = !usesEngine && (!isLwc || PARAMETER_PROPERTY.test(source));
  const assigns =
    isPlain &&
    !(options.useDefineForClassFields ?? !/^es(?:[356]|201\d|202[01])$/i.test(options.target ?? ''));
  const { code, map, errors } = transformSync(file, source, {
    sourceType: file.endsWith('.cts') ? 'unambiguous' : 'module',
    sourcemap: true,
    typescript: {
      onlyRemoveTypeImports: Boolean(options.verbatimModuleSyntax ?? options.preserveValueImports),
      removeClassFieldsWithoutInitializer: assigns,
    },
    assumptions: { setPublicClassFields: assigns },
    ...(options.experimentalDecorators && !usesEngine
      ? { decorator: { legacy: true, emitDecoratorMetadata: options.emitDecoratorMetadata } }
      : {}),
  });
  const faults = errors.filter(({ severity }) => String(severity) === 'Error');
  // In a file that is otherwise an ES module, `export =` is its default export, and `require` does not exist.
  const isCommonJs = file.endsWith('.cts') && !/^(?:import|export)\s(?!\{\};)/m.test(code);
  const required = isCommonJs
    ? undefined
    : [...source.matchAll(IMPORT_REQUIRE)].find(([, name]) => code.includes(`const ${name} = require(`));
  if (required)
    return {
      code,
      map: stepMap({}),
      diagnostics: [
        placed(
          syntaxError('An ES module cannot use `import … = require()`', 'Write an ordinary import.'),
          filename,
          source,
          required.index,
        ),
      ],
    };
  return {
    code:
      !isCommonJs && /^export\s*=/m.test(source)
        ? code.replace(/^module\.exports =/m, 'export default  ')
        : code,
    map: stepMap(map ?? {}),
    diagnostics: faults.map(({ message, helpMessage, labels }) =>
      placed(
        syntaxError(message, helpMessage ?? undefined),
        filename,
        source,
        offsetOf(labels[0]?.start, source),
      ),
    ),
  };
}

/** The transformer counts bytes. */
function offsetOf(bytes: number | undefined, source: string): number | undefined {
  return bytes === undefined ? undefined : Buffer.from(source).subarray(0, bytes).toString().length;
}
