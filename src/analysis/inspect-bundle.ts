import { gzipSync } from 'node:zlib';
import { minifySync } from 'oxc-minify';
import type { OutputChunk, Plugin, PluginContext } from 'rollup';
import type { Run } from '../compile/link/run.ts';
import { ABSENT_MODULE } from '../compile/modules/ids.ts';
import type { ResolvedConfig } from '../container/config/resolve-config.ts';
import { portablePath } from '../files/paths.ts';
import { withoutScopedQuery } from '../lwc/source-kind.ts';
import { placementRule } from './placement-rule.ts';
import type { AnalyzedModule, Sizes } from './types.ts';

/** A bundle's modules by the id of their chunk, with the sizes that each would have alone. */
export interface Inspected {
  chunks: Map<string, AnalyzedModule[]>;
  externals: AnalyzedModule[];
}

// What gzip adds to any text, and a chunk pays only once.
const GZIP_FRAME = 18;

export function inspectBundle(
  { sources, notes }: Pick<Run, 'sources' | 'notes'>,
  config: ResolvedConfig,
  found: Inspected,
): Plugin {
  const ruleOf = placementRule(config);
  const nameOf = (id: string): string => {
    const file = sources.fileOf(id);
    const [specifier = id] = notes.specifiers.get(id) ?? [];
    const name = file
      ? portablePath(config.projectDir, sources.files.variantOf(withoutScopedQuery(id)))
      : specifier;
    return name.replaceAll('\0', '').replace(/^.*?(?=node_modules\/)/, '');
  };

  return {
    name: 'quayside:inspect',
    // A late transform keeps the bodies of templates and stylesheets in their modules, where they can be measured.
    transform: { order: 'post', handler: () => null },

    generateBundle(_, output) {
      const chunks = Object.values(output).flatMap((file) => (file.type === 'chunk' ? [file] : []));
      const chains = shortestChains(this);
      const describe = (id: string, chunk?: OutputChunk): AnalyzedModule => {
        const { isEntry = false, dynamicImporters = [] } = this.getModuleInfo(id) ?? {};
        const specifiers = chunk ? [...(notes.specifiers.get(id) ?? [])].toSorted() : [id];
        const { importer, isDynamic = false } = chains.get(id) ?? {};
        const isShared = !chunk?.isEntry && !chunk?.isDynamicEntry;
        const rule = ruleOf({
          specifiers,
          isExternal: !chunk,
          isEntry,
          isLazy: dynamicImporters.length > 0 && !chunk?.isEntry,
          isShared,
        });
        return {
          name: nameOf(id),
          specifiers,
          importer: importer && nameOf(importer),
          isDynamic,
          rule,
          ...sizesOf(chunk?.modules[id]?.code ?? ''),
        };
      };
      // A module that leaves no code behind is still a link in chains.
      const chunkOf = new Map(chunks.flatMap((chunk) => chunk.moduleIds.map((id) => [id, chunk])));
      found.chunks = new Map(chunks.map(({ fileName }) => [fileName.replace(/\.js$/, ''), []]));
      found.externals = [];
      for (const [id, { importer = '' }] of chains) {
        const chunk = this.getModuleInfo(id)?.isExternal
          ? undefined
          : (chunkOf.get(id) ?? chunkOf.get(importer));
        if (chunk)
          found.chunks
            .get(chunk.fileName.replace(/\.js$/, ''))
            ?.push(describe(id, chunkOf.set(id, chunk).get(id)));
        else found.externals.push(describe(id));
      }
    },
  };
}

/** For each module, nearest first, the import by which a page first reaches it. */
function shortestChains(context: PluginContext): Map<string, { importer?: string; isDynamic?: boolean }> {
  const starts = [...context.getModuleIds()].toSorted().filter((id) => context.getModuleInfo(id)?.isEntry);
  const chains = new Map<string, { importer?: string; isDynamic?: boolean }>();
  // The bootstrap modules are generated, so their ids sort first. Any other entry starts a chain only if none leads to it.
  for (const start of starts) {
    const pending = chains.has(start) ? [] : [start];
    if (!chains.has(start)) chains.set(start, {});
    for (const importer of pending) {
      const { importedIds = [], dynamicallyImportedIds = [] } = context.getModuleInfo(importer) ?? {};
      for (const id of new Set([...importedIds, ...dynamicallyImportedIds])) {
        if (chains.has(id) || id === ABSENT_MODULE) continue;
        chains.set(id, { importer, isDynamic: !importedIds.includes(id) });
        pending.push(id);
      }
    }
  }
  return chains;
}

function sizesOf(rendered: string): Sizes {
  const code = rendered && (minifySync('module.js', rendered, { compress: false }).code || rendered);
  return { size: Buffer.byteLength(code), gzipSize: code ? gzipSync(code).length - GZIP_FRAME : 0 };
}
