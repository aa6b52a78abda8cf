import { createRequire } from 'node:module';
import path from 'node:path';
import type TypeScript from 'typescript';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { typescriptUnavailable } from '../diagnostics/release-messages.ts';
import type { FileTree } from '../files/file-tree.ts';
import { type StepMap, stepMap, withoutMapComment } from '../syntax/source-map.ts';
import { findTypeScript } from './installed.ts';
import type { ClassRules, Stripped } from './strip-types.ts';
import type { Tsconfig } from './tsconfigs.ts';

type Creator = (service: TypeScript.LanguageService) => TypeScript.CustomTransformers | undefined;

/** Compiles files with the project's TypeScript and the user's transformers, to modules with nothing lowered. */
export function transformingCompiler(
  creators: readonly unknown[],
  tsconfig: Tsconfig,
  files: FileTree,
): (source: string, file: string, rules: ClassRules) => Stripped {
  const folder = path.dirname(tsconfig.file);
  findTypeScript(folder, '`transformers`', 'Install typescript@6.');
  const ts = createRequire(tsconfig.file)('typescript') as typeof TypeScript;
  if (typeof ts.createLanguageService !== 'function') {
    throw new DiagnosticError(
      typescriptUnavailable(
        '`transformers`',
        `version ${ts.version} has no compiler API`,
        'Install typescript@6, or do without them.',
      ),
    );
  }
  const parsed = ts.parseJsonConfigFileContent(tsconfig.config, ts.sys, folder);
  let options: TypeScript.CompilerOptions = {
    ...parsed.options,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    sourceMap: true,
    ...Object.fromEntries(
      ['noEmit', 'noEmitOnError', 'emitDeclarationOnly', 'declaration', 'composite', 'inlineSourceMap'].map(
        (name) => [name, false],
      ),
    ),
  };
  const given = new Map<string, string>();
  const read = (file: string): string | undefined =>
    given.get(path.resolve(file)) ?? files.peekText(path.resolve(file));
  const service: TypeScript.LanguageService = ts.createLanguageService({
    getCompilationSettings: () => options,
    getScriptFileNames: () => [...new Set([...parsed.fileNames, ...given.keys()])],
    getScriptVersion: (file) => String(read(file) === files.peekText(path.resolve(file))),
    getScriptSnapshot: (file) =>
      read(file) === undefined ? undefined : ts.ScriptSnapshot.fromString(read(file) ?? ''),
    getCurrentDirectory: () => folder,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    readFile: read,
    fileExists: (file) => files.probe(path.resolve(file)) === 'file',
    getCustomTransformers() {
      const made = (creators as Creator[]).map((create) => create(service));
      return {
        before: made.flatMap((each) => each?.before ?? []),
        after: made.flatMap((each) => each?.after ?? []),
      };
    },
  });

  return (source, file, { assignsFields, legacyDecorators }) => {
    options = {
      ...options,
      useDefineForClassFields: !assignsFields,
      experimentalDecorators: legacyDecorators,
    };
    given.set(file, source);
    const { outputFiles } = service.getEmitOutput(file);
    const [map, code] = [true, false].map(
      (isMap) => outputFiles.find(({ name }) => name.endsWith('.map') === isMap)?.text,
    );
    return {
      code: withoutMapComment(code ?? ''),
      map: stepMap(JSON.parse(map ?? '{}') as StepMap),
      diagnostics: [],
    };
  };
}
