import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decodeText } from '../../text/decode.ts';
import { FileTree } from '../../files/file-tree.ts';
import { letterCaseHint } from '../../files/hints.ts';
import { Packages } from '../../packages/packages.ts';
import type { CompilerState, Registry, Resolver } from './state.ts';

const isRemote = (resolver: Resolver | undefined): boolean => /^https?:/.test(resolver?.href ?? '');

/** Each run lists a folder once, to check the letter case of the names in it. */
const listings = new WeakMap<CompilerState, FileTree>();

class FileResolver implements Resolver {
  readonly href: string;
  readonly #listings: FileTree;

  constructor(state: CompilerState, href: string, parent: Resolver | undefined) {
    if (isRemote(parent)) throw new Error('a remote file may not import a local one');
    this.#listings = listings.get(state) ?? new FileTree();
    listings.set(state, this.#listings);
    this.href = pathToFileURL(new FileTree().realPath(fileURLToPath(href))).href;
  }

  read(): string {
    const file = fileURLToPath(this.href);
    const files = new FileTree();
    const hint = this.#listings.kindOf(file) ? undefined : letterCaseHint(file, this.#listings);
    if (hint || !files.probe(file)) throw new Error(`there is no such file${hint ? `. ${hint}` : ''}`);
    return files.readText(file);
  }
}

/** `npm:name/file.html`, in an installed package. With no file, its `main` if that is HTML, or else `components.html`. */
class NpmResolver extends FileResolver {
  constructor(state: CompilerState, href: string, parent: Resolver | undefined) {
    const [, name = '', inside] =
      /^npm:\/*((?:@[^/]+\/)?[^/@]+)(?:@[^/]*)?(?:\/(.+))?$/.exec(decodeURIComponent(href)) ?? [];
    const packages = new Packages(new FileTree());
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
