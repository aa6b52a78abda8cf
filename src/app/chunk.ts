export interface ChunkMap {
  version: number;
  sources: string[];
  sourcesContent?: (string | null)[] | undefined;
  names: string[];
  mappings: string;
}

/** A minified script with no hash in its name yet, and with markers in place of provided values. */
export interface Chunk {
  /** What other chunks call it, in every pivot and after every edit: `js/x-app`, or `lwc`. */
  id: string;
  /** Its path in the output, without the hash and the extension. */
  stem: string;
  code: string;
  map: ChunkMap | undefined;
  /** Ids of chunks, and specifiers of externals. */
  imports: string[];
  dynamicImports: string[];
  /** The specifiers under which code from outside the build can import it. */
  specifiers: string[];
}

/** What one Rollup run makes. Pivots that differ only in provided values share one. */
export interface AppBundle {
  chunks: Chunk[];
  /** The id of the chunk that each bootstrap specifier leads to. */
  entries: Record<string, string>;
  /** Files that plugins emitted. */
  assets: [path: string, base64: string][];
  /** The roots that render in light DOM. */
  lightRoots: string[];
  /** Whether any template has a `style` attribute. */
  hasStyleAttributes: boolean;
}

export const SCRIPT_FOLDER = 'js';

export function safeName(text: string): string {
  return (
    text
      .replace(/[^\w]+/g, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 60) || 'chunk'
  );
}

export function chunkMapOf(map: ChunkMap | null | undefined): ChunkMap | undefined {
  return map
    ? {
        version: 3,
        sources: map.sources,
        sourcesContent: map.sourcesContent,
        names: map.names,
        mappings: map.mappings,
      }
    : undefined;
}
