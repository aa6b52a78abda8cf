// A page finds a chunk through its import map or its loader. A worker has neither, so the chunks that plugins emit, and
// in ESM those that they import, are named in code by their real paths. Rollup renders those with a placeholder for the
// hash. It is as long as a hash, so replacing it moves nothing in a source map.
import type { PreRenderedChunk } from 'rollup';
import type { EmittedFiles } from '../compile/link/emitted-files.ts';
import { shortHash } from '../memo/hash.ts';
import type { ChunkAddress } from './chunk.ts';

const HASHED_ENDING = /(?<=\.)[\da-f]{12}(?=\.js\b)/g;

/** Names the chunks of one bundling. */
export class ChunkNames {
  readonly #placeholders = new Map<string, string>();
  readonly #emitted: EmittedFiles;
  readonly #isAmd: boolean;

  constructor(emitted: EmittedFiles, isAmd: boolean) {
    this.#emitted = emitted;
    this.#isAmd = isAmd;
  }

  /** Call it as each rendering starts. */
  reset(): void {
    this.#placeholders.clear();
  }

  fileNameOf(chunk: PreRenderedChunk, stem: string): string {
    if (!this.#needsAddress(chunk)) return `${stem}.js`;
    const placeholder = shortHash('placeholder', stem, String(this.#placeholders.size));
    const fileName = `${stem}.${placeholder}.js`;
    this.#placeholders.set(fileName, placeholder);
    return fileName;
  }

  addressOf(chunk: PreRenderedChunk & { fileName: string }): ChunkAddress | undefined {
    const { fileName } = chunk;
    return this.#needsAddress(chunk)
      ? { fileName, placeholder: this.#placeholders.get(fileName) }
      : undefined;
  }

  #needsAddress({ facadeModuleId, moduleIds }: PreRenderedChunk): boolean {
    const { entries, reached } = this.#emitted;
    if (this.#isAmd) return entries.has(facadeModuleId ?? '');
    return reached.size > 0 && [facadeModuleId ?? '', ...moduleIds].some((id) => reached.has(id));
  }
}

/** Every text in `code` that may be a placeholder. */
export function placeholdersIn(code: string): string[] {
  return code.match(HASHED_ENDING) ?? [];
}

export function withHashes(code: string, hashFor: (placeholder: string) => string | undefined): string {
  return code.replace(HASHED_ENDING, (found) => hashFor(found) ?? found);
}
