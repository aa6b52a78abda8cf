import type { External } from '../container/config-types.ts';
import type { ResolvedConfig } from '../container/resolve-config.ts';
import { urlOf } from '../files/paths.ts';
import { inlineJson, startTag } from '../html/markup.ts';
import { AMD_LOADER } from './amd-loader.ts';
import type { Chunk } from './chunk.ts';
import { SYNTHETIC_SHADOW } from './engine-chunks.ts';
import type { HashedFile } from './output-files.ts';
import type { PageParts } from './page-template.ts';

/** A module that a page can load: a chunk with its file for the page's pivot, or an external with a URL. */
export interface PageModule {
  id: string;
  url: string;
  integrity: string | undefined;
  /** Other specifiers for the same module. */
  aliases: string[];
  /** Whether the page needs it from the start. */
  preload: boolean;
  file?: HashedFile;
}

export interface PageGraph {
  modules: PageModule[];
  /** The modules to run, in order. */
  starts: PageModule[];
}

/** What a page can reach from its entry, and which part of that it needs at once. */
export function pageGraph(
  entry: string,
  wantsSynthetic: boolean,
  chunks: Chunk[],
  fileOf: (chunk: Chunk) => HashedFile,
  { externals, preloadModules, server }: ResolvedConfig,
): PageGraph {
  const byName = new Map(
    chunks.flatMap((chunk) => [chunk.id, ...chunk.specifiers].map((name) => [name, chunk])),
  );
  const closure = (seeds: string[], edges: (chunk: Chunk) => string[]): Set<string> => {
    const reached = new Set(seeds);
    for (const name of reached) {
      const chunk = byName.get(name);
      for (const next of chunk ? [chunk.id, ...edges(chunk)] : []) reached.add(next);
    }
    return reached;
  };
  const everyEdge = ({ imports, dynamicImports }: Chunk): string[] => [...imports, ...dynamicImports];
  // Synthetic shadow only works if it runs before the engine, wherever the application imports it.
  const first =
    wantsSynthetic || closure([entry], everyEdge).has(SYNTHETIC_SHADOW) ? [SYNTHETIC_SHADOW, entry] : [entry];
  const atOnce = closure([...first, ...preloadModules], ({ imports }) => imports);
  const reachable = closure([...atOnce, ...chunks.flatMap(({ specifiers }) => specifiers)], everyEdge);

  const ofChunk = (chunk: Chunk): PageModule => {
    const file = fileOf(chunk);
    return {
      id: chunk.id,
      url: urlOf(server.basePath, file.path),
      integrity: file.integrity,
      aliases: chunk.specifiers,
      preload: atOnce.has(chunk.id),
      file,
    };
  };
  const ofExternal = ({ specifier, url, integrity }: External): PageModule[] =>
    url ? [{ id: specifier, url, integrity, aliases: [], preload: atOnce.has(specifier) }] : [];
  const modules = [
    ...chunks.filter(({ id }) => reachable.has(id)).map(ofChunk),
    ...externals.flatMap(ofExternal),
  ];
  return { modules, starts: first.flatMap((id) => modules.filter((module) => module.id === id)) };
}

type Tags = Pick<PageParts, 'early' | 'late'>;

/** Chunks import one another by unhashed relative URLs, and the import map turns those into the real ones. */
export function esmTags({ modules, starts }: PageGraph, chunkIds: Set<string>, basePath: string): Tags {
  const keysOf = ({ id, aliases }: PageModule): string[] => [
    chunkIds.has(id) ? urlOf(basePath, `${id}.js`) : id,
    ...aliases,
  ];
  const imports = Object.fromEntries(
    modules.flatMap((module) => keysOf(module).map((key) => [key, module.url])),
  );
  const integrity = Object.fromEntries(
    modules.flatMap((module) => (module.integrity ? [[module.url, module.integrity]] : [])),
  );
  return {
    early: (own) => [
      `<script type="importmap">${inlineJson({ imports: { ...own, ...imports }, integrity })}</script>`,
    ],
    late: [
      ...modules
        .filter((module) => module.preload && !starts.includes(module))
        .map((module) =>
          startTag('link', { rel: 'modulepreload', href: module.url, integrity: module.integrity }),
        ),
      ...starts.map(
        (module) =>
          `${startTag('script', { type: 'module', src: module.url, integrity: module.integrity })}</script>`,
      ),
    ],
  };
}

export function amdTags({ modules, starts }: PageGraph, { amdDefine }: ResolvedConfig): Tags {
  const isCrossOrigin = ({ file, integrity }: PageModule): boolean => !file && integrity !== undefined;
  const table = modules.map((module) => [
    module.id,
    module.url,
    module.integrity ?? '',
    module.aliases,
    Number(isCrossOrigin(module)),
  ]);
  return {
    early: () => [
      `<script>${AMD_LOADER}(${inlineJson(table)}, ${inlineJson(amdDefine.split('.'))});</script>`,
    ],
    late: [
      ...modules
        .filter(({ preload }) => preload)
        .map((module) =>
          startTag('link', {
            rel: 'preload',
            as: 'script',
            href: module.url,
            integrity: module.integrity,
            crossorigin: isCrossOrigin(module),
          }),
        ),
      `<script>addEventListener('DOMContentLoaded', require.bind(null, ${inlineJson(starts.map(({ id }) => id))}, undefined, undefined));</script>`,
    ],
  };
}
