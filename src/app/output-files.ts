import { createHash } from 'node:crypto';
import { invalidOutputPath } from '../diagnostics/app-messages.ts';
import type { Report } from '../diagnostics/report.ts';
import { shortHash } from '../memo/hash.ts';
import type { Content } from '../output/write.ts';
import { mapComment } from '../syntax/source-map.ts';
import type { Chunk } from './chunk.ts';

/** A file whose name holds a hash of its content. */
export interface HashedFile {
  path: string;
  size: number;
  integrity: string;
  content: Content;
  stem: string;
  extension: string;
  /** Whether scripts name it by its path, so that it cannot be renamed. */
  isPinned?: boolean;
}

/** A chunk's file in the pivot at `index`. */
export interface WrittenScript {
  file: HashedFile;
  chunk: Chunk;
  index: number;
  /** The chunks in the file, if it is a standalone AMD script. */
  parts: Chunk[] | undefined;
}

/** The files of a build, by their paths from the output folder. */
export class OutputFiles {
  readonly files = new Map<string, Content>();
  readonly hashed = new Map<string, HashedFile>();
  readonly scripts: WrittenScript[] = [];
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
    return this.hashed.get(path) ?? this.#addWithMap({ path, stem, extension }, body, map);
  }

  /** A script whose path is already settled. The first one stays, and `isOther` tells that this one is different. */
  addPinned(path: string, body: string, map: string | undefined): { file: HashedFile; isOther: boolean } {
    const file =
      this.hashed.get(path) ??
      this.#addWithMap({ path, stem: path, extension: '.js', isPinned: true }, body, map);
    return { file, isOther: file.content !== withMapComment(path, body, map) };
  }

  #addWithMap(
    name: Omit<HashedFile, 'size' | 'integrity' | 'content'>,
    body: Content,
    map: string | undefined,
  ): HashedFile {
    const { path } = name;
    if (map !== undefined) this.add(`${path}.map`, map);
    const file = { ...name, ...measured(withMapComment(path, body, map)) };
    this.add(path, file.content);
    this.hashed.set(path, file);
    return file;
  }
}

function withMapComment(path: string, body: Content, map: string | undefined): Content {
  return map === undefined
    ? body
    : `${String(body).trimEnd()}\n${mapComment(path.slice(path.lastIndexOf('/') + 1))}`;
}

export function measured(content: Content): Pick<HashedFile, 'size' | 'integrity' | 'content'> {
  return { size: Buffer.byteLength(content), integrity: integrityOf(content), content };
}

export function isSameContent(a: Content, b: Content): boolean {
  return a === b || Buffer.from(a).equals(Buffer.from(b));
}

function integrityOf(content: Content): string {
  return `sha384-${createHash('sha384').update(content).digest('base64')}`;
}
