// Shows the bundler the resolving of the step for modules.
import type { CustomPluginOptions, PartialResolvedId, Plugin, PluginContext } from 'rollup';
import { MISSING_MODULE } from '../modules/ids.ts';
import { parseDynamicImport } from '../modules/inline-rules.ts';
import type { Imports } from '../modules/resolve.ts';
import { type CommonJs, fileBehind } from './commonjs.ts';
import type { Run } from './run.ts';

interface ResolveOptions {
  attributes: Record<string, string>;
  custom?: CustomPluginOptions | undefined;
  isEntry: boolean;
}

/**
 * Stands before every other resolver, so that it has the last word on each import: it brings in
 * CommonJS support when a file needs it, and reports what nobody could resolve.
 */
export function firstResolver(
  imports: Imports,
  { sources, notes }: Pick<Run, 'sources' | 'notes'>,
  commonJs: CommonJs,
  othersResolve: (specifier: string) => boolean,
): Plugin {
  const requirers = new Map<string, string>();
  const unresolved = lastResort(imports, { sources, notes });

  async function askEveryone(
    context: PluginContext,
    specifier: string,
    importer: string | undefined,
    options: ResolveOptions,
  ): Promise<PartialResolvedId | null | undefined> {
    const knewCommonJs = commonJs.loaded;
    const found = await context.resolve(specifier, importer, { ...options, skipSelf: true });
    // Rollup's own last resort asks the disk directly.
    const isOffLimits =
      found &&
      ((found.resolvedBy === 'rollup' && imports.isLwcPath(specifier, importer)) ||
        sources.files.hides(fileBehind(found.id)));
    const resolved = isOffLimits ? null : found;
    // A require() inside `try` may fail. Any other comes back as an import of the plugin's own proxy module.
    if (!resolved && importer && options.custom?.['node-resolve']?.isRequire)
      return void requirers.set(specifier, importer);
    const blamed = importer?.endsWith('?commonjs-external')
      ? (requirers.get(specifier) ?? importer)
      : importer;
    if (!resolved) return unresolved(context, specifier, blamed, options.isEntry);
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
          : await imports.findOwn(specifier, importer, options.isEntry);
        const resolved =
          direct && !commonJs.mayBe(direct)
            ? { id: direct }
            : await askEveryone(this, specifier, importer, options);
        if (resolved && !resolved.external) notes.addSpecifier(resolved.id, specifier);
        return resolved;
      },
    },

    resolveDynamicImport: dynamicResolver(imports),
  };
}

type LastResort = (
  context: PluginContext,
  specifier: string,
  importer: string | undefined,
  isEntry: boolean,
) => PartialResolvedId | null;

/** For a specifier that nobody could resolve. */
export function lastResort(imports: Imports, { sources, notes }: Pick<Run, 'sources' | 'notes'>): LastResort {
  return (context, specifier, importer, isEntry) => {
    if (importer === undefined && isEntry) throw imports.missingEntry(specifier);
    if (importer === undefined) return null;
    if (notes.broken.has(importer)) return { id: MISSING_MODULE };
    // A plugin may ask about a specifier that nothing imports, and must hear that it is not there.
    const isImported =
      imports.isImplicit(specifier, importer) ||
      sources.findImport(importer, specifier) ||
      context.getModuleInfo(importer)?.code?.includes(specifier);
    return isImported ? imports.giveUp(specifier, importer) : null;
  };
}

type DynamicResolver = (
  this: PluginContext,
  request: unknown,
  importer: string,
  options: Pick<ResolveOptions, 'attributes'>,
) => Promise<PartialResolvedId | null>;

export function dynamicResolver(imports: Imports): DynamicResolver {
  return async function (request, importer, { attributes }) {
    if (typeof request !== 'string') return null;
    if (imports.staysDynamic(request, importer)) return { id: request, external: true };
    const { specifier } = parseDynamicImport(request);
    if (specifier === request) return null;
    const resolved = await this.resolve(specifier, importer, { attributes, skipSelf: false });
    return resolved?.external ? { id: request, external: true } : resolved;
  };
}

/** By the services and LWC's rules, once the plugins before it have passed. */
export function ownResolver(imports: Imports): Plugin {
  return {
    name: 'quayside:own-modules',
    resolveId: (specifier, importer, { isEntry }) => imports.findOwn(specifier, importer, isEntry),
  };
}

/** By Node's rules, once every plugin has passed. */
export function installedResolver(imports: Imports): Plugin {
  return {
    name: 'quayside:installed-modules',
    resolveId: {
      order: 'post',
      handler: (specifier, importer, { custom, isEntry }) =>
        imports.findInstalled(specifier, importer, {
          isRequire: Boolean(custom?.['node-resolve']?.isRequire),
          isEntry,
        }),
    },
  };
}
