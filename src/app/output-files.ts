import { createHash } from 'node:crypto';
import { invalidOutputPath } from '../diagnostics/app-messages.ts';
import type { Report } from '../diagnostics/report.ts';
import { shortHash } from '../memo/hash.ts';
import type { Content } from '../output/write.ts';
import { mapComment } from '../syntax/source-map.ts';

/** A file whose name holds a hash of its content. */
export interface HashedFile {
  path: string;
  size: number;
  integrity: string;
  content: Content;
  stem: string;
  extension: string;
}

/** The files of a build, by their paths from the output folder. */
export class OutputFiles {
  readonly files = new Map<string, Content>();
  readonly hashed = new Map<string, HashedFile>();
  readonly #report: Report;

  constructor(report: Report) {
    this.#report = report;
  }

  add(path: string, content: Content, hint?: string): void {
    const earlier = this.files.get(path);
    if (earlier !== undefined && !isSameContent(earlier, content))
      this.#report.add(invalidOutputPath(path, 'two different files have this path', hint));
    this.files.set(path, content);
  }

  /** A source map goes beside the file, under the same hash. */
  addHashed(stem: string, extension: string, body: Content, map?: string): HashedFile {
    const path = `${stem}.${map === undefined ? shortHash(body) : shortHash(body, map)}${extension}`;
    const known = this.hashed.get(path);
    if (known) return known;
    if (map !== undefined) this.add(`${path}.map`, map);
    const content =
      map === undefined
        ? body
        : `${String(body).trimEnd()}\n${mapComment(path.slice(path.lastIndexOf('/') + 1))}`;
    const file = {
      path,
      size: Buffer.byteLength(content),
      integrity: integrityOf(content),
      content,
      stem,
      extension,
    };
    this.add(path, content);
    this.hashed.set(path, file);
    return file;
  }
}

export function isSameContent(a: Content, b: Content): boolean {
  return a === b || Buffer.from(a).equals(Buffer.from(b));
}

function integrityOf(content: Content): string {
  return `sha384-${createHash('sha384').update(content).digest('base64')}`;
}
