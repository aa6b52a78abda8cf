import path from 'node:path';
import type { Plugin } from 'rollup';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { fileNotFound } from '../../diagnostics/messages.ts';
import { diagnosticsOf } from '../../diagnostics/report.ts';
import { SCOPED_QUERY, withoutScopedQuery } from '../../lwc/source-kind.ts';
import type { Compilation } from '../compilation.ts';
import { standInFor } from '../stand-in.ts';

/** An implicit template or stylesheet that does not exist. */
export const ABSENT_MODULE = '\0quayside:absent';
/** What an import leads to once its failure has been reported. */
export const MISSING_MODULE = '\0quayside:missing';

const ASSET_HINT =
  'Only text can be imported. Put it in `public` or `staticresources`, or pass a plugin that loads it.';

/** Resolves by LWC's rules, and loads from memory or from the disk. */
export function sources(compilation: Compilation): Plugin {
  return {
    name: 'quayside:sources',

    resolveId: (specifier, importer, { isEntry }) => findSource(compilation, specifier, importer, isEntry),

    load(id) {
      compilation.options.signal?.throwIfAborted();
      if (id === ABSENT_MODULE) return 'export default undefined;';
      if (id === MISSING_MODULE) return standInFor(id, compilation);
      // The CommonJS plugin has a search of its own, and loads what that finds with no word to the resolvers.
      if (compilation.files.hides(id)) {
        compilation.report.add(fileNotFound(id));
        return standInFor(id, compilation);
      }
      const file = compilation.fileOf(id);
      // Rollup itself will read this one, unseen.
      if (file === undefined && path.isAbsolute(id) && !id.includes('?commonjs-'))
        compilation.asked.isComplete = false;
      if (file === undefined) return null;
      try {
        if (compilation.isInOutput(file)) compilation.setup.sourcesInOutput?.add(file);
        return compilation.files.readText(file);
      } catch (error) {
        const isAsset = !/\.(?:[cm]?[jt]sx?|json|html|css)$/.test(file);
        compilation.report.add(
          ...diagnosticsOf(error).map((each) => (isAsset ? { ...each, hint: ASSET_HINT } : each)),
        );
        return standInFor(id, compilation);
      }
    },
  };
}

/** The id of the module that LWC's rules give for a specifier. */
export function findSource(
  compilation: Compilation,
  specifier: string,
  importer: string | undefined,
  isEntry: boolean,
): string | undefined {
  if (specifier.includes('\0')) return undefined;
  const { resolver } = compilation;
  const written = withoutScopedQuery(specifier);
  try {
    const file =
      isEntry && importer === undefined
        ? resolver.resolveEntry(written)
        : compilation.findFile(written, importer === undefined ? undefined : compilation.fileOf(importer));
    return file && written !== specifier ? file + SCOPED_QUERY : file;
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    compilation.report.addThrown(error);
    return MISSING_MODULE;
  }
}
