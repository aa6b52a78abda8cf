import path from 'node:path';
import * as v from 'valibot';
import { checkOptions } from '../diagnostics/check-options.ts';
import { type Diagnostic, DiagnosticError, throwErrors } from '../diagnostics/diagnostic.ts';
import { unknownFileType } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';
import { withoutByteOrderMark } from '../files/decode.ts';
import { FileTree } from '../files/file-tree.ts';
import { checkTextSize } from '../files/limits.ts';
import { nestingFault } from '../files/nesting.ts';
import { Packages } from '../files/packages.ts';
import { readComponentMetadata } from '../lwc/metadata/component.ts';
import type { ComponentMetadata } from '../lwc/metadata/types.ts';
import { compilerOptionsSchema, type LwcCompilerOptions, pickCompilerOptions } from '../lwc/options.ts';
import { sourceKindOf } from '../lwc/source-kind.ts';
import { Toolchain } from '../lwc/toolchain.ts';
import { transformFile } from '../lwc/transform/transform-file.ts';
import { joinMaps, movedBack } from '../syntax/source-map.ts';
import { LANGUAGE_RULES } from '../typescript/class-rules.ts';
import { isTypeScript } from '../typescript/options.ts';
import { stripTypes } from '../typescript/strip-types.ts';
import { outputConfigSchema } from './options.ts';

export interface TransformOptions extends LwcCompilerOptions {
  name: string;
  namespace: string;
  /** Where to look for the project's own `lwc`. The default is the working folder. */
  baseDir?: string;
  /** Whether a stylesheet is scoped. By default, it is if its name ends in `.scoped.css`. */
  scopedStyles?: boolean;
  outputConfig?: { sourcemap?: boolean };
}

export interface TransformOutput {
  code: string;
  map: { version: 3; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string } | null;
  metadata: ComponentMetadata;
  warnings: Diagnostic[];
}

const argumentsSchema = v.object({
  source: v.string(),
  filename: v.string(),
  options: v.object({
    ...compilerOptionsSchema.entries,
    name: v.string(),
    namespace: v.string(),
    baseDir: v.optional(v.string(), ''),
    scopedStyles: v.optional(v.boolean()),
    outputConfig: v.optional(outputConfigSchema, {}),
  }),
});

/**
 * Compiles one script, template or stylesheet to an ES module, for use with another bundler.
 * It rejects with an error that has the `code`, `filename` and `location` of the first fault, and all `diagnostics`.
 */
export async function transform(
  source: string,
  filename: string,
  options: TransformOptions,
): Promise<TransformOutput> {
  const { options: checked, warnings } = checkOptions(argumentsSchema, { source, filename, options });
  const { name, namespace, baseDir, scopedStyles, outputConfig } = checked.options;
  const kind = sourceKindOf(filename);
  if (!kind) throw new DiagnosticError(placed(unknownFileType(), filename));

  const text = withoutByteOrderMark(source);
  checkTextSize(text.length, filename);
  const tooDeep = nestingFault(text, filename);
  if (tooDeep) throw new DiagnosticError(tooDeep);
  const file = path.resolve(baseDir, filename);
  const scoped = scopedStyles ?? filename.endsWith('.scoped.css');
  const sourcemap = Boolean(outputConfig.sourcemap);
  const { version, compilers } = new Toolchain(new Packages(new FileTree()), path.resolve(baseDir));
  const typed = isTypeScript(filename)
    ? stripTypes({ source: text, file, filename, rules: LANGUAGE_RULES, compilerOptions: {} })
    : undefined;
  throwErrors(typed?.diagnostics ?? []);
  const {
    code = '',
    map,
    diagnostics,
  } = await transformFile(
    { kind, file, filename, source: typed?.code ?? text, name, namespace, scoped },
    { version, compilers, options: pickCompilerOptions(checked.options), sourcemap },
  );
  const found = diagnostics.map((each) => (typed ? movedBack(each, typed.map, text) : each));
  throwErrors(found);
  return {
    code,
    map:
      sourcemap && map
        ? { ...(typed ? joinMaps(typed.map, map) : map), sources: [filename], sourcesContent: [text] }
        : null,
    metadata: readComponentMetadata(kind === 'script' ? text : ''),
    warnings: [...warnings, ...found],
  };
}
