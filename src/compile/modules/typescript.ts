import path from 'node:path';
import type { Report } from '../../diagnostics/report.ts';
import { fileFilter } from '../../globs/file-filter.ts';
import { remember } from '../../memo/remember.ts';
import type { Origin } from '../../syntax/plain-classes.ts';
import { classRulesOf, stripByRules } from '../../typescript/class-rules.ts';
import type { CheckedTypeScriptOptions } from '../../typescript/options.ts';
import { type Stripped, stripTypes } from '../../typescript/strip-types.ts';
import { transformingCompiler } from '../../typescript/transformers.ts';
import type { Tsconfig } from '../../typescript/tsconfigs.ts';
import { typeExportMarker } from '../../typescript/type-exports.ts';
import type { Sources } from './sources.ts';
import { broken, type Module, rewritten } from './module.ts';

type StripTypes = (source: string, file: string) => Promise<Stripped | undefined>;

/** Turns TypeScript into JavaScript, before the LWC step. */
export async function withoutTypes(module: Module, strip: StripTypes, report: Report): Promise<Module> {
  try {
    const stripped = await strip(module.code, module.id);
    if (!stripped) return module;
    report.add(...stripped.diagnostics);
    if (stripped.diagnostics.length === 0) return rewritten(module, stripped);
  } catch (error) {
    report.addThrown(error);
  }
  return broken(module);
}

/** It gives nothing for a file that the options leave to a plugin. */
export function typeStripper(sources: Sources, options: CheckedTypeScriptOptions): StripTypes {
  const { files, packages, tsconfigs } = sources;
  const { transformers } = options;
  const isIncluded = fileFilter(options, sources.projectDir);
  const markTypeExports = typeExportMarker({
    read: (file) => files.peekText(file),
    resolve: (specifier, importer) => sources.findTypes(specifier, importer),
  });
  const compilerFor = remember((tsconfig: Tsconfig) => transformingCompiler(transformers, tsconfig, files));

  const rulesOf = remember((tsconfig: Tsconfig) =>
    classRulesOf(tsconfig, () => {
      const folder = packages.find('typescript', path.dirname(tsconfig.file));
      return Number.parseInt(String(folder && packages.manifestIn(folder)?.['version']), 10);
    }),
  );

  return async (written, file) => {
    if (!isIncluded(file)) return undefined;
    const tsconfig = tsconfigs.of(file);
    const { compilerOptions } = tsconfig.config;
    const script = {
      source: transformers.length > 0 ? written : markTypeExports(written, file),
      isLwc: sources.isLwcFile(file),
      plainImports: (origins: Origin[]) => sources.plainImports(origins, file),
    };
    return stripByRules(script, rulesOf(tsconfig), (source, rules) =>
      transformers.length > 0
        ? compilerFor(tsconfig)(source, file, rules)
        : stripTypes({ source, file, filename: files.nameOf(file), rules, compilerOptions }),
    );
  };
}
