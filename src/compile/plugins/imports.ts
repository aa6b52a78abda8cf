import path from 'node:path';
import type { CustomPluginOptions, PartialResolvedId, Plugin, PluginContext } from 'rollup';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import {
  entryNotFound,
  fileNotFound,
  moduleLeftExternal,
  moduleNotFound,
} from '../../diagnostics/messages.ts';
import { foldersMatchInCase, isPathSpecifier } from '../../lwc/resolve/candidates.ts';
import { hintForPath, hintForSpecifier } from '../../lwc/resolve/hints.ts';
import { implicitImportsOf, sourceKindOf, withoutScopedQuery } from '../../lwc/source-kind.ts';
import type { Compilation } from '../compilation.ts';
import { isBareSpecifier, parseDynamicImport } from '../inline-rules.ts';
import type { CommonJs } from './commonjs.ts';
import { findProvided } from './provided-modules.ts';
import { ABSENT_MODULE, findSource, MISSING_MODULE } from './sources.ts';

interface ResolveOptions {
  attributes: Record<string, string>;
  custom?: CustomPluginOptions | undefined;
  isEntry: boolean;
}

/**
 * Stands before every other resolver, so that it has the last word on each import: it brings in
 * CommonJS support when a file needs it, and reports what nobody could resolve.
 */
export function imports(
  compilation: Compilation,
  commonJs: CommonJs,
  othersResolve: (specifier: string) => boolean,
): Plugin {
  const requirers = new Map<string, string>();

  async function askEveryone(
    context: PluginContext,
    specifier: string,
    importer: string | undefined,
    options: ResolveOptions,
  ): Promise<PartialResolvedId | null | undefined> {
    const knewCommonJs = commonJs.loaded;
    const found = await context.resolve(specifier, importer, { ...options, skipSelf: true });
    const resolved = found && isOffLimits(found.id, specifier, importer, compilation) ? null : found;
    // A require() inside `try` may fail. Any other comes back as an import of the plugin's own proxy module.
    if (!resolved && importer && options.custom?.['node-resolve']?.isRequire)
      return void requirers.set(specifier, importer);
    const blamed = importer?.endsWith('?commonjs-external')
      ? (requirers.get(specifier) ?? importer)
      : importer;
    if (!resolved) return unresolved(context, compilation, specifier, blamed, options.isEntry);
    if (knewCommonJs || resolved.external || !commonJs.mayBe(resolved.id)) return resolved;
    await commonJs.load(context);
    return askEveryone(context, specifier, importer, options);
  }

  return {
    name: 'quayside:imports',

    resolveId: {
      order: 'pre',
      async handler(specifier, importer, options) {
        const direct = othersResolve(specifier)
          ? undefined
          : ((await findProvided(compilation, specifier, importer)) ??
            findSource(compilation, specifier, importer, options.isEntry));
        const resolved =
          direct && !commonJs.mayBe(direct)
            ? { id: direct }
            : await askEveryone(this, specifier, importer, options);
        if (resolved && !resolved.external && isBareSpecifier(specifier)) {
          compilation.specifiers.set(
            resolved.id,
            (compilation.specifiers.get(resolved.id) ?? new Set<string>()).add(specifier),
          );
        }
        return resolved;
      },
    },

    async resolveDynamicImport(request, importer, { attributes }) {
      if (typeof request !== 'string') return null;
      if (
        compilation.refuseIfRestricted(request, importer) ||
        compilation.setup.rules.staysDynamic(request, importer)
      )
        return { id: request, external: true };
      const { specifier } = parseDynamicImport(request);
      if (specifier === request) return null;
      const resolved = await this.resolve(specifier, importer, { attributes, skipSelf: false });
      return resolved?.external ? { id: request, external: true } : resolved;
    },
  };
}

/** Node's resolution and Rollup's own ask the disk directly. So they can find what `confineTo` hides, or a folder in another letter case. */
function isOffLimits(
  id: string,
  specifier: string,
  importer: string | undefined,
  { files, fileOf, resolver }: Compilation,
): boolean {
  const from = importer === undefined ? undefined : fileOf(importer);
  if (from && resolver.ownership.ownerOf(from) && !foldersMatchInCase(files, path.dirname(from), specifier))
    return true;
  return files.hides(id.replace(/^\0|\?commonjs-.*/g, ''));
}

function unresolved(
  context: PluginContext,
  compilation: Compilation,
  specifier: string,
  importer: string | undefined,
  isEntry: boolean,
): PartialResolvedId | null {
  const { files, resolver } = compilation;
  if (importer === undefined) {
    if (!isEntry) return null;
    throw new DiagnosticError(
      entryNotFound(specifier, hintForSpecifier(specifier, undefined, resolver, files)),
    );
  }
  if (compilation.broken.has(importer)) return { id: MISSING_MODULE };

  const file = compilation.fileOf(importer);
  const written = withoutScopedQuery(specifier);
  if (!compilation.findImport(importer, specifier)) {
    if (file && implicitImportsOf(file).map(withoutScopedQuery).includes(written))
      return { id: ABSENT_MODULE };
    // A plugin may ask about a specifier that nothing imports, and must hear that it is not there.
    const code = context.getModuleInfo(importer)?.code;
    if (typeof code !== 'string' || !code.includes(specifier)) return null;
  }

  const isStylesheet =
    sourceKindOf(written) === 'style' ||
    (file !== undefined && sourceKindOf(file) === 'style' && compilation.findImport(importer, specifier));
  const verdict =
    isBareSpecifier(written) && !isStylesheet ? compilation.setup.onUnresolved(specifier) : 'fail';
  if (verdict === 'allow') return { id: specifier, external: true };

  const problem = isPathSpecifier(written)
    ? fileNotFound(written, file && hintForPath(written, file, files))
    : (verdict === 'warn' ? moduleLeftExternal : isStylesheet ? fileNotFound : moduleNotFound)(
        written,
        hintForSpecifier(written, file, resolver, files),
      );
  compilation.reportAtImport(problem, importer, specifier);
  return verdict === 'warn' ? { id: specifier, external: true } : { id: MISSING_MODULE };
}
