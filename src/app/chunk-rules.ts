import type { Plugin, PluginContext } from 'rollup';
import type { Run } from '../compile/link/run.ts';
import type { ResolvedConfig } from '../container/config/resolve-config.ts';
import { moduleNotFound } from '../diagnostics/messages.ts';
import { compareText } from '../diagnostics/report.ts';
import { globMatcher } from '../globs/globs.ts';
import { hintForSpecifier } from '../lwc/resolve/hints.ts';
import { knownSpecifiers } from '../lwc/resolve/known-specifiers.ts';
import { type Edges, GrowingGraph } from './growing-graph.ts';

type Chunking = Pick<Run, 'modules' | 'notes' | 'report'>;
type Matcher = (specifier: string) => boolean;

/**
 * Gives modules a chunk of their own, as `bundle`, `inlineConfig` and `preloadModules` ask. Each becomes
 * an entry, and the bundler then puts with it whatever only it imports.
 */
export function chunkRules(
  run: Chunking,
  config: ResolvedConfig,
  entries: string[],
  roots: string[],
): Plugin | undefined {
  const isBundled = globMatcher(config.bundle.map(({ descriptor }) => descriptor));
  const rules = [...config.bundle, ...config.inlineConfig]
    .filter(({ exclude }) => exclude.length > 0)
    .map(({ descriptor, exclude }) => ({
      appliesTo: globMatcher([descriptor]),
      excludes: globMatcher(exclude),
    }));
  const matches = (id: string, matcher: Matcher): boolean =>
    [...(run.notes.specifiers.get(id) ?? [])].some(matcher);

  /** The modules that some rule excludes from a chunk that it applies to. */
  function findExcluded(graph: ReadonlyMap<string, Edges>, heads: string[]): Set<string> {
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

  if (config.bundle.length + rules.length + config.preloadModules.length === 0) return undefined;
  let [graph, own, hasSoughtComputed] = [new GrowingGraph(), new Set<string>(), false];

  function giveChunks(context: PluginContext, ids: Iterable<string>): void {
    const added = [...new Set(ids)].filter((id) => !own.has(id)).toSorted(compareText);
    for (const id of added) {
      own.add(id);
      graph.reach(id);
      context.emitFile({ type: 'chunk', id, preserveSignature: 'allow-extension' });
    }
  }

  async function onComplete(context: PluginContext): Promise<void> {
    if (!hasSoughtComputed && config.bundle.length > 0) {
      hasSoughtComputed = true;
      // Any module that `bundle` names may be what a computed import asks for.
      const { resolver, files } = run.modules.sources;
      const wanted = graph.hasComputedImport() ? knownSpecifiers(resolver, files).filter(isBundled) : [];
      giveChunks(context, await resolveAll(context, run, wanted));
      if (!graph.isComplete) return;
    }
    const edges = [...graph.reached.values()];
    const rootIds = [...graph.reached.keys()].filter((id) =>
      matches(id, (specifier) => roots.includes(specifier)),
    );
    const bundled = edges
      .flatMap(({ imports }) => imports)
      .filter((id) => matches(id, isBundled) && !rootIds.includes(id));
    const lazy = edges.flatMap(({ dynamicImports }) => dynamicImports);
    giveChunks(context, [
      ...bundled,
      ...findExcluded(graph.reached, [...rootIds, ...own, ...bundled, ...lazy]),
    ]);
  }

  return {
    name: 'quayside:chunk-rules',

    buildStart: {
      order: 'post',
      sequential: true,
      async handler() {
        // Rolldown may have to start again.
        [graph, own, hasSoughtComputed] = [new GrowingGraph(), new Set(), false];
        for (const id of await resolveAll(this, run, entries)) graph.reach(id);
        giveChunks(this, await resolveAll(this, run, config.preloadModules));
      },
    },

    // Rolldown loads no module during `buildStart`, so the rules apply when the last module has come.
    ...(config.bundle.length + rules.length > 0 && {
      moduleParsed(module) {
        return graph.add(module) && graph.isComplete ? onComplete(this) : undefined;
      },
    }),
  };
}

async function resolveAll(
  context: PluginContext,
  run: Chunking,
  specifiers: readonly string[],
): Promise<string[]> {
  const found: string[] = [];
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
    else if (!resolved.external) found.push(resolved.id);
  }
  return found;
}
