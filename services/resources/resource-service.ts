import path from 'node:path';
import { resourceAmbiguous, resourceNotFound } from '../../src/diagnostics/app-messages.ts';
import { type Diagnostic, DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { placed } from '../../src/diagnostics/place.ts';
import { compareText } from '../../src/diagnostics/report.ts';
import { didYouMean } from '../../src/diagnostics/suggest.ts';
import { readBytes } from '../../src/files/disk.ts';
import { FileTree } from '../../src/files/file-tree.ts';
import { shortHash } from '../../src/memo/hash.ts';
import { urlOf, withoutExtension } from '../../src/files/paths.ts';
import { filesUnder, isClutter } from '../../src/files/walk.ts';
import { childText, parseXml } from '../../src/text/xml.ts';
import type { BuildOutput, ProvideContext, Provider, Service } from '../../src/service/contract.ts';
import { unzip } from './zip.ts';

const PREFIX = '@salesforce/resourceUrl/';
const META = '.resource-meta.xml';

/** `@salesforce/resourceUrl/<name>`: the URL of a file, or of the folder that a folder or a zip becomes. */
export class ResourceService implements Service {
  readonly name = 'static resources';
  readonly #folders: readonly string[];
  readonly #namespaces: readonly string[];
  readonly #basePath: string;
  readonly #used = new Map<string, Uint8Array>();
  readonly #warnings: Diagnostic[] = [];
  readonly #isOneRun: boolean;
  #listed: Map<string, string[]> | undefined;

  /** For one run, the folders are listed once. A server must see them change. */
  constructor(
    folders: readonly string[],
    namespaces: readonly string[],
    basePath: string,
    isOneRun: boolean,
  ) {
    this.#isOneRun = isOneRun;
    this.#namespaces = namespaces;
    this.#folders = folders;
    this.#basePath = basePath;
  }

  provide(specifier: string, context: ProvideContext): Promise<Provider | undefined> | undefined {
    return specifier.startsWith(PREFIX) ? this.#provide(specifier, context) : undefined;
  }

  async #provide(specifier: string, context: ProvideContext): Promise<Provider | undefined> {
    // In a managed package, a resource's name starts with the namespace.
    const name = specifier
      .slice(PREFIX.length)
      .replace(/^(\w+?)__/, (prefix, namespace: string) =>
        this.#namespaces.includes(namespace) ? '' : prefix,
      );
    const files = new FileTree();
    // A service or a plugin may have written it since the folders were listed.
    const known = this.#listed?.has(name) ? this.#listed : this.#known();
    if (this.#isOneRun) this.#listed = known;
    const [source, ...others] = known.get(name) ?? [];
    if (!source) {
      if (context.isSupplied()) return undefined;
      const searched =
        this.#folders.length > 0
          ? `Searched ${this.#folders.join(', ')}.`
          : 'Put it in a `staticresources` folder.';
      throw new DiagnosticError(resourceNotFound(name, didYouMean(name, known.keys()) ?? searched));
    }
    const rivals = others.filter((other) => path.dirname(other) === path.dirname(source));
    if (rivals.length > 0 && this.#isOneRun)
      this.#warnings.push(
        placed(
          resourceAmbiguous(
            name,
            [source, ...rivals].map((file) => path.basename(file)),
          ),
          source,
        ),
      );
    const url = urlOf(this.#basePath, await this.#publish(name, source, files));
    return () => url;
  }

  valueTypes(): [specifier: string, type: string][] {
    return Array.from(this.#known().keys(), (name) => [PREFIX + name, 'string']);
  }

  /** The files for each name. `a.min.js` is `a.min`, and also `a` if no file is called just that. */
  #known(): Map<string, string[]> {
    const files = new FileTree();
    const sources = this.#folders.flatMap((folder) =>
      [...files.list(folder).keys()]
        .filter((entry) => !entry.endsWith(META) && !isClutter(entry))
        .toSorted(compareText)
        .map((entry) => path.join(folder, entry)),
    );
    const by = (nameOf: (entry: string) => string): Map<string, string[]> => {
      const groups = new Map<string, string[]>();
      for (const source of sources) {
        const name = nameOf(path.basename(source));
        groups.set(name, [...(groups.get(name) ?? []), source]);
      }
      return groups;
    };
    return new Map([...by((entry) => entry.replace(/\..*/s, '')), ...by(withoutExtension)]);
  }

  file(name: string): Uint8Array | undefined {
    return this.#used.get(name);
  }

  finalize({ files, diagnostics }: BuildOutput): void {
    diagnostics.push(...this.#warnings);
    for (const [file, content] of this.#used) files.set(file, content);
  }

  /** Notes the resource's files for the output, under a path that changes when they do. */
  async #publish(name: string, source: string, files: FileTree): Promise<string> {
    const extension = files.probe(source) === 'file' ? await extensionOf(name, source, files) : undefined;
    if (extension !== undefined && extension !== '.zip') {
      const content = readBytes(source);
      const file = `resources/${name}.${shortHash(content)}${extension}`;
      this.#used.set(file, content);
      return file;
    }
    const entries = extension
      ? [...(await unzip(readBytes(source), source))]
      : filesUnder(files, source).map((entry) => [entry.relative, readBytes(entry.path)] as const);
    const folder = `resources/${name}.${shortHash(...entries.map(([entry, content]) => shortHash(entry, content)))}`;
    for (const [entry, content] of entries) this.#used.set(`${folder}/${entry}`, content);
    return folder;
  }
}

/** A `.resource` file has its type in the XML beside it, and a static host needs it in the name. */
async function extensionOf(name: string, source: string, files: FileTree): Promise<string> {
  const meta = path.join(path.dirname(source), name + META);
  if (path.extname(source) !== '.resource' || !files.probe(meta)) return path.extname(source).toLowerCase();
  const type = childText(parseXml(files.readText(meta), meta), 'contentType')?.trim() ?? '';
  if (/\bzip\b/.test(type)) return '.zip';
  if (type.endsWith('javascript')) return '.js';
  const { mimes } = await import('mrmime');
  const extensions = Object.keys(mimes).filter((extension) => mimes[extension] === type);
  return `.${extensions.find((extension) => type.includes(`/${extension}`)) ?? extensions.at(-1) ?? 'resource'}`;
}
