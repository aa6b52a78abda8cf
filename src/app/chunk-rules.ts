import type { Plugin, PluginContext } from 'rollup';
import type { Compilation } from '../compile/compilation.ts';
import type { ResolvedConfig } from '../container/resolve-config.ts';
import { moduleNotFound } from '../diagnostics/messages.ts';
import { compareText } from '../diagnostics/report.ts';
import { globMatcher } from '../files/globs.ts';
import { hintForSpecifier } from '../lwc/resolve/hints.ts';
import { knownSpecifiers } from '../lwc/resolve/known-specifiers.ts';

type Matcher = (specifier: string) => boolean;
type Graph = Map<string, Edges>;

interface Edges {
  imports: string[];
  dynamicImports: string[];
}

/**
 * Gives modules a chunk of their own, as `bundle`, `inlineConfig` and `preloadModules` ask. Each becomes
 * an entry, and Rollup then puts with it whatever only it imports.
 */
export function chunkRules(
  compilation: Compilation,
  config: ResolvedConfig,
  entries: string[],
  roots: string[],
): Plugin {
  const isBundled = globMatcher(config.bundle.map(({ descriptor }) => descriptor));
  const rules = [...config.bundle, ...config.inlineConfig]
    .filter(({ exclude }) => exclude.length > 0)
    .map(({ descriptor, exclude }) => ({
      appliesTo: globMatcher([descriptor]),
      excludes: globMatcher(exclude),
    }));
  const matches = (id: string, matcher: Matcher): boolean =>
    [...(compilation.specifiers.get(id) ?? [])].some(matcher);
  let hasComputedImport = false;

  /** The modules that some rule excludes from a chunk that it applies to. */
  function findExcluded(graph: Graph, heads: string[]): Set<string> {
    const excluded = new Set<string>();
    const pending = new Set(heads);
    for (const head of pending) {
      const active = rules.filter(({ appliesTo }) => matches(head, appliesTo));
      const inChunk = new Set(active.length > 0 ? [head] : []);
      for (const id of inChunk) {
        for (const imported of graph.get(id)?.imports ?? []) {
          if (imported !== head && active.some(({ excludes }) => matches(imported, excludes))) {
            excluded.add(imported);
            pending.add(imported);
          } else if (!matches(imported, isBundled)) inChunk.add(imported);
        }
      }
    }
    return excluded;
  }

  return {
    name: 'quayside:chunk-rules',

    resolveDynamicImport: {
      order: 'pre',
      handler(request) {
        hasComputedImport ||= typeof request !== 'string';
      },
    },

    buildStart: {
      order: 'post',
      sequential: true,
      async handler() {
        const graph: Graph = new Map();
        const named = await resolveAll(this, compilation, config.preloadModules);
        if (config.bundle.length + rules.length > 0) {
          await loadGraph(this, [...(await resolveAll(this, compilation, entries)), ...named], graph);
          // Any module that `bundle` names may be what a computed import asks for.
          const wanted = hasComputedImport
            ? knownSpecifiers(compilation.resolver, compilation.files).filter(isBundled)
            : [];
          named.push(...(await resolveAll(this, compilation, wanted)));
          await loadGraph(this, named, graph);
        }
        const edges = [...graph.values()];
        const rootIds = [...graph.keys()].filter((id) =>
          matches(id, (specifier) => roots.includes(specifier)),
        );
        const bundled = edges
          .flatMap(({ imports }) => imports)
          .filter((id) => matches(id, isBundled) && !rootIds.includes(id));
        const own = new Set([...named.map(({ id }) => id), ...bundled]);
        const lazy = edges.flatMap(({ dynamicImports }) => dynamicImports);
        for (const id of findExcluded(graph, [...rootIds, ...own, ...lazy])) own.add(id);
        for (const id of [...own].toSorted(compareText))
          this.emitFile({ type: 'chunk', id, preserveSignature: 'allow-extension' });
      },
    },
  };
}

async function resolveAll(
  context: PluginContext,
  compilation: Compilation,
  specifiers: readonly string[],
): Promise<{ id: string }[]> {
  const found: { id: string }[] = [];
  for (const specifier of specifiers.filter((each) => !compilation.setup.rules.isExternal(each, ''))) {
    const resolved = await context.resolve(specifier, undefined, { isEntry: false });
    if (!resolved)
      compilation.report.add(
        moduleNotFound(
          specifier,
          hintForSpecifier(specifier, undefined, compilation.resolver, compilation.files),
        ),
      );
    else if (!resolved.external) found.push(resolved);
  }
  return found;
}

/** Loads everything that `modules` lead to, and adds it to `graph`. */
async function loadGraph(context: PluginContext, modules: { id: string }[], graph: Graph): Promise<void> {
  await Promise.all(
    modules.map(async (resolution) => {
      if (graph.has(resolution.id)) return;
      const edges: Edges = { imports: [], dynamicImports: [] };
      graph.set(resolution.id, edges);
      const module = await context.load({ ...resolution, resolveDependencies: true });
      const imports = module.importedIdResolutions.filter(({ external }) => !external);
      const dynamicImports = module.dynamicallyImportedIdResolutions.filter(({ external }) => !external);
      edges.imports = imports.map(({ id }) => id);
      edges.dynamicImports = dynamicImports.map(({ id }) => id);
      await loadGraph(context, [...imports, ...dynamicImports], graph);
    }),
  );
}
