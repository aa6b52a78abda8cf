import fs from 'node:fs';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { wouldOverwrite } from '../diagnostics/element-messages.ts';
import { statKind } from '../files/disk.ts';
import { observeReads } from '../files/reads.ts';
import { type Content, writeTogether } from '../output/write.ts';

/** Keeps a command that writes to any file that it is given from writing over one that it has read. */
export class OutputGuard {
  readonly #read = new Set<string>();

  watch<Result>(work: () => Result): Result {
    return observeReads((kind, file) => kind === 'content' && this.#read.add(file), work);
  }

  write(files: [file: string, content: Content][]): void {
    for (const [file] of files) {
      if (statKind(file) === 'file' && this.#read.has(fs.realpathSync.native(file)))
        throw new DiagnosticError({ ...wouldOverwrite(true), filename: file });
    }
    writeTogether(files);
  }
}
