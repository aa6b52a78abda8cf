import type { Plugin, PluginContext } from 'rollup';
import type { Run } from '../compile/link/run.ts';
import type { ResolvedConfig } from '../container/config/resolve-config.ts';
import { moduleNotFound } from '../diagnostics/messages.ts';
import { compareText } from '../diagnostics/report.ts';
import { globMatcher } from '../globs/globs.ts';
import { hintForSpecifier } from '../lwc/resolve/hints.ts';
import { knownSpecifiers } from '../lwc/resolve/known-specifiers.ts';

type Chunking = Pick<Run, 'modules' | 'notes' | 'report'>;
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
  run: Chunking,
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
    [...(run.notes.specifiers.get(id) ?? [])].some(matcher);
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
        const named = await resolveAll(this, run, config.preloadModules);
        if (config.bundle.length + rules.length > 0) {
          await loadGraph(this, [...(await resolveAll(this, run, entries)), ...named], graph);
          // Any module that `bundle` names may be what a computed import asks for.
          const wanted = hasComputedImport
            ? knownSpecifiers(run.modules.sources.resolver, run.modules.sources.files).filter(isBundled)
            : [];
          named.push(...(await resolveAll(this, run, wanted)));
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
  run: Chunking,
  specifiers: readonly string[],
): Promise<{ id: string }[]> {
  const found: { id: string }[] = [];
  for (const specifier of specifiers.filter(
    (each) => !run.modules.imports(run.report).rules.isExternal(each, ''),
  )) {
    const resolved = await context.resolve(specifier, undefined, { isEntry: false });
    if (!resolved)
      run.report.add(
        moduleNotFound(
          specifier,
          hintForSpecifier(specifier, undefined, run.modules.sources.resolver, run.modules.sources.files),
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
