import path from 'node:path';
import type { OutputPlugin, Plugin } from 'rollup';
import { fileUrlCode } from '../compile/link/file-urls.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { emittedChunkNeedsEsm } from '../diagnostics/messages.ts';
import type { EmittedFiles } from '../compile/link/emitted-files.ts';

/** A part may end up in files at several depths. So its URLs start with this, which each of those files fills in. */
const WAY_UP = 'quaysideWayUp';

export const wayUp: Plugin = {
  name: 'quayside:way-up',
  resolveImportMeta: (property, { chunkId }) =>
    property === WAY_UP ? JSON.stringify(`./${'../'.repeat(chunkId.split('/').length - 1)}`) : null,
};

/** A UMD or IIFE build is one file, and can have no chunks. So its URLs lead to the chunks of the ES modules. */
export class ChunksForBrowser {
  readonly #fileNames = new Map<string, string>();
  readonly #emitted: EmittedFiles;

  constructor(emitted: EmittedFiles) {
    this.#emitted = emitted;
  }

  /** For the rendering of the ES modules. */
  noting(): OutputPlugin {
    const [fileNames, { chunks }] = [this.#fileNames, this.#emitted];
    return {
      name: 'quayside:note-emitted-chunks',
      generateBundle() {
        for (const reference of chunks.keys()) fileNames.set(reference, this.getFileName(reference));
      },
    };
  }

  /** For the rendering of the parts that the one file is bundled from. */
  leading(): OutputPlugin {
    const [fileNames, { chunks }] = [this.#fileNames, this.#emitted];
    return {
      name: 'quayside:lead-to-emitted-chunks',
      resolveFileUrl(file) {
        const chunk = chunks.get(file.referenceId);
        const fileName = chunk ? fileNames.get(file.referenceId) : file.fileName;
        if (!fileName) throw new DiagnosticError(emittedChunkNeedsEsm(path.basename(chunk?.id ?? '')));
        return fileUrlCode(
          this,
          file,
          `import.meta.${WAY_UP} + ${JSON.stringify(fileName)}, import.meta.url`,
        );
      },
    };
  }
}
