export interface Sizes {
  size: number;
  gzipSize: number;
}

/** Its sizes are its share of its chunk's. */
export interface AnalyzedModule extends Sizes {
  /** Its path from the project, or the specifier of a generated module. */
  name: string;
  specifiers: string[];
  /** The module that brought it in, on a shortest chain from an entry. */
  importer: string | undefined;
  isDynamic: boolean;
  /** Why it is in this chunk. */
  rule: string;
}

export interface AnalyzedChunk extends Sizes {
  path: string;
  /** Whether a page loads it at the start. */
  preload: boolean;
  modules: AnalyzedModule[];
}

export interface AnalyzedPivot {
  pivot: Record<string, string>;
  chunks: AnalyzedChunk[];
  /** What is imported and left out. */
  externals: AnalyzedModule[];
}

export interface LabelCoverage {
  locale: string;
  total: number;
  /** The labels that have no text of their own here. One with no `text` has none to fall back to. */
  gaps: { name: string; text?: string; fallback?: string | undefined }[];
}

export interface Analysis {
  version: 1;
  name: string;
  pivots: AnalyzedPivot[];
  labels: LabelCoverage[];
}
