import fs from 'node:fs';
import path from 'node:path';
import { threadId } from 'node:worker_threads';
import { DiagnosticError, messageOf } from '../diagnostics/diagnostic.ts';
import { cannotWrite } from '../diagnostics/messages.ts';

/** Writes beside the file and then renames, so that a failed write leaves the old file whole. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${process.pid}-${threadId}.tmp`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(draft, content);
    fs.renameSync(draft, file);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw new DiagnosticError({ ...cannotWrite(messageOf(error).replace(/, \w+ '.*/s, '')), filename: file });
  }
}
