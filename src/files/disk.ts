import fs from 'node:fs';
import path from 'node:path';
import { DiagnosticError, messageOf } from '../diagnostics/diagnostic.ts';
import { unreadableFile } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';
import { MOST } from '../text/limits.ts';
import { readListener } from './reads.ts';

export type EntryKind = 'file' | 'folder';

const AS_TEXT = { encoding: 'utf8', flag: 'r' } as const;
// A byte-order mark, or a zero among the first two characters.
const ODD_START = /^(?:\uFEFF|[^]?\0)/;

export function readBytes(file: string): Buffer {
  readListener()?.('content', file);
  try {
    return fs.readFileSync(file);
  } catch (error) {
    const problem =
      statKind(file) === 'file'
        ? unreadableFile(messageOf(error), 'Check its permissions.')
        : unreadableFile('there is no such file', 'Check its path. Letter case counts.');
    throw new DiagnosticError(placed(problem, file));
  }
}

/**
 * The text of a file that is plain UTF-8, as nearly all are. Node reads that in one native call. Nothing, for a file
 * that `decodeText` has more to say about, or that cannot be read.
 */
export function readPlainText(file: string): string | undefined {
  if (file.endsWith('.xml')) return undefined;
  readListener()?.('content', file);
  try {
    const text = fs.readFileSync(file, AS_TEXT);
    const isPlain = text.length < MOST.textBytes / 3 && !ODD_START.test(text) && !text.includes('\uFFFD');
    return isPlain ? text : undefined;
  } catch {
    return undefined;
  }
}

export interface DiskEntry {
  name: string;
  /** For a link, the kind of its target. */
  kind: EntryKind;
  isLink: boolean;
}

export function listDisk(folder: string): DiskEntry[] {
  let entries: fs.Dirent[];
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  const listed: DiskEntry[] = [];
  for (const entry of entries) {
    const isLink = entry.isSymbolicLink();
    const kind = isLink ? statKind(path.join(folder, entry.name)) : entryKind(entry);
    if (kind) listed.push({ name: entry.name, kind, isLink });
  }
  return listed;
}

export function statKind(entry: string): EntryKind | undefined {
  const stats = statOf(entry);
  return stats && entryKind(stats);
}

function entryKind(entry: fs.Dirent | fs.Stats): EntryKind | undefined {
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'folder' : undefined;
}

export function statOf(entry: string): fs.Stats | undefined {
  try {
    return fs.statSync(entry, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
