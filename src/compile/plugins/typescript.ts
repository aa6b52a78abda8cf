import path from 'node:path';
import type { Plugin, TransformResult } from 'rollup';
import { fileFilter } from '../../files/file-filter.ts';
import { remember } from '../../files/remember.ts';
import type { Origin } from '../../syntax/plain-classes.ts';
import { classRulesOf, stripByRules } from '../../typescript/class-rules.ts';
import { isTypeScript } from '../../typescript/options.ts';
import { type Stripped, stripTypes } from '../../typescript/strip-types.ts';
import { transformingCompiler } from '../../typescript/transformers.ts';
import type { Tsconfig } from '../../typescript/tsconfigs.ts';
import { typeExportMarker } from '../../typescript/type-exports.ts';
import type { Compilation } from '../compilation.ts';
import { standInFor } from '../stand-in.ts';

/** Turns TypeScript into JavaScript, before the LWC step. */
export function typescript(compilation: Compilation): Plugin {
  const toJavaScript = typeStripper(compilation);

  async function compile(source: string, id: string): Promise<TransformResult> {
    try {
      const stripped = await toJavaScript(source, id);
      if (!stripped) return null;
      compilation.report.add(...stripped.diagnostics);
      compilation.stripped.set(id, stripped.map);
      if (stripped.diagnostics.length === 0) return { code: stripped.code, map: stripped.map };
    } catch (error) {
      compilation.report.addThrown(error);
    }
    return standInFor(id, compilation);
  }

  return {
    name: 'quayside:typescript',
    transform: (source, id) =>
      !isTypeScript(id) || id.includes('\0') || compilation.broken.has(id) ? null : compile(source, id),
  };
}

/** It gives nothing for a file that the options leave to a plugin. */
export function typeStripper(
  compilation: Compilation,
): (source: string, file: string) => Promise<Stripped | undefined> {
  const { options, files, packages, resolver, tsconfigs } = compilation;
  const { transformers } = options.typescript;
  const isIncluded = fileFilter(options.typescript, resolver.ownership.project.root);
  const markTypeExports = typeExportMarker({
    read: (file) => files.peekText(file),
    resolve: (specifier, importer) => compilation.findTypes(specifier, importer),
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
      isLwc: compilation.isLwcFile(file),
      plainImports: (origins: Origin[]) => compilation.plainImports(origins, file),
    };
    return stripByRules(script, rulesOf(tsconfig), (source, rules) =>
      transformers.length > 0
        ? compilerFor(tsconfig)(source, file, rules)
        : stripTypes({ source, file, filename: files.nameOf(file), rules, compilerOptions }),
    );
  };
}
