import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decodeText } from '../../text/decode.ts';
import { statKind } from '../../files/disk.ts';
import { FileTree } from '../../files/file-tree.ts';
import { letterCaseHint } from '../../files/hints.ts';
import { Packages } from '../../packages/packages.ts';
import type { CompilerState, Registry, Resolver } from './state.ts';

const isRemote = (resolver: Resolver | undefined): boolean => /^https?:/.test(resolver?.href ?? '');

const trees = new WeakMap<CompilerState, FileTree>();

/** The resolvers of a run share one view of the disk, so that each folder is listed once. */
function filesOf(state: CompilerState): FileTree {
  const files = trees.get(state) ?? new FileTree();
  trees.set(state, files);
  return files;
}

class FileResolver implements Resolver {
  readonly href: string;
  readonly #files: FileTree;

  constructor(state: CompilerState, href: string, parent: Resolver | undefined) {
    if (isRemote(parent)) throw new Error('a remote file may not import a local one');
    this.#files = filesOf(state);
    this.href = pathToFileURL(this.#files.realPath(fileURLToPath(href))).href;
  }

  read(): string {
    const [file, files] = [fileURLToPath(this.href), this.#files];
    const hint = files.kindOf(file) ? undefined : letterCaseHint(file, files);
    // A plugin may have written the file since the run last looked.
    if (hint || !statKind(file)) throw new Error(`there is no such file${hint ? `. ${hint}` : ''}`);
    files.forget(file);
    return files.readText(file);
  }
}

/** `npm:name/file.html`, in an installed package. With no file, its `main` if that is HTML, or else `components.html`. */
class NpmResolver extends FileResolver {
  constructor(state: CompilerState, href: string, parent: Resolver | undefined) {
    const [, name = '', inside] =
      /^npm:\/*((?:@[^/]+\/)?[^/@]+)(?:@[^/]*)?(?:\/(.+))?$/.exec(decodeURIComponent(href)) ?? [];
    const packages = new Packages(filesOf(state));
    const folder = packages.find(
      name,
      parent?.href.startsWith('file:') ? path.dirname(fileURLToPath(parent.href)) : state.options.base,
    );
    if (!folder) throw new Error(`the package "${name}" is not installed`);
    const main = String(packages.manifestIn(folder)?.['main']);
    super(
      state,
      pathToFileURL(path.join(folder, inside ?? (main.endsWith('.html') ? main : 'components.html'))).href,
      parent,
    );
  }
}

export function registerLocal(registry: Registry): void {
  registry.setDefault(FileResolver);
  registry.register('file:', FileResolver);
  registry.register('npm:', NpmResolver);
}

export function http(
  _: CompilerState,
  { maxBytes = 5_000_000, timeout = 10_000 }: { maxBytes?: number; timeout?: number },
): (registry: Registry) => void {
  class HttpResolver implements Resolver {
    readonly href: string;

    constructor(_state: CompilerState, href: string) {
      this.href = href.replace(/#.*/s, '');
    }

    async read(): Promise<string> {
      // Relative references would start from the wrong place after a redirect.
      const response = await fetch(this.href, { signal: AbortSignal.timeout(timeout), redirect: 'manual' });
      const pieces: Uint8Array[] = [];
      let size = 0;
      for await (const piece of (response.body ?? []) as AsyncIterable<Uint8Array>) {
        if ((size += piece.length) > maxBytes) throw new Error(`it has more than ${maxBytes} bytes`);
        pieces.push(piece);
      }
      if (!response.ok)
        throw new Error(
          `the server answered ${response.status} ${response.headers.get('location') ?? response.statusText}`,
        );
      return decodeText(Buffer.concat(pieces), this.href);
    }
  }
  return (registry) => ['http:', 'https:'].forEach((scheme) => registry.register(scheme, HttpResolver));
}
