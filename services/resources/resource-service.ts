import path from 'node:path';
import { resourceAmbiguous, resourceNotFound } from '../../src/diagnostics/app-messages.ts';
import { type Diagnostic, DiagnosticError, WARNING } from '../../src/diagnostics/diagnostic.ts';
import { resourceIgnored } from '../../src/diagnostics/dx-messages.ts';
import { placed } from '../../src/diagnostics/place.ts';
import { compareText, diagnosticsOf } from '../../src/diagnostics/report.ts';
import { didYouMean } from '../../src/diagnostics/suggest.ts';
import { readBytes } from '../../src/files/disk.ts';
import { FileTree } from '../../src/files/file-tree.ts';
import type { WhyIgnored } from '../../src/files/force-ignore.ts';
import { shortHash } from '../../src/memo/hash.ts';
import { urlOf, withoutExtension } from '../../src/files/paths.ts';
import { filesUnder, isClutter } from '../../src/files/walk.ts';
import type { BuildOutput, ProvideContext, Provider, Service } from '../../src/service/contract.ts';
import { contentTypeIn, extensionFor, hasType } from './content-type.ts';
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
  readonly #whyIgnored: WhyIgnored;
  #listed: Map<string, string[]> | undefined;

  /** For one run, the folders are listed once. A server must see them change. */
  constructor(
    folders: readonly string[],
    namespaces: readonly string[],
    basePath: string,
    isOneRun: boolean,
    whyIgnored: WhyIgnored,
  ) {
    this.#whyIgnored = whyIgnored;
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
    const named = known.get(name) ?? [];
    const kept = named.filter((source) => !this.#whyLeftOut(source, files));
    const [first] = kept;
    if (!first) {
      if (context.isSupplied()) return undefined;
      const reason = named[0] && this.#whyLeftOut(named[0], files);
      if (reason) throw new DiagnosticError(resourceIgnored(name, reason));
      const searched =
        this.#folders.length > 0
          ? `Searched ${this.#folders.join(', ')}.`
          : 'Put it in a `staticresources` folder.';
      throw new DiagnosticError(resourceNotFound(name, didYouMean(name, known.keys()) ?? searched));
    }
    const type = this.#typeOf(first, files);
    const candidates = kept.filter((other) => path.dirname(other) === path.dirname(first));
    const [source = first, ...rivals] = narrowedTo(type, candidates, files);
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
    const url = urlOf(this.#basePath, await this.#publish(name, source, type, files));
    return () => url;
  }

  valueTypes(): [specifier: string, type: string][] {
    const files = new FileTree();
    return [...this.#known()]
      .filter(([, sources]) => sources.some((source) => !this.#whyLeftOut(source, files)))
      .map(([name]) => [PREFIX + name, 'string']);
  }

  /** A resource is ignored along with its meta file, and a folder along with the last of its files. */
  #whyLeftOut(source: string, files: FileTree): string | undefined {
    const why = this.#whyIgnored;
    const kind = files.probe(source) ?? 'file';
    const meta = metaOf(source, files);
    const reason = why(source, kind) ?? (meta && why(meta, 'file'));
    if (reason || kind === 'file' || filesUnder(files, source, why).length > 0) return reason;
    const [ignored] = filesUnder(files, source);
    return ignored && why(ignored.path, 'file');
  }

  /** A broken meta file is an error only where the resource's own name tells no type. */
  #typeOf(source: string, files: FileTree): string | undefined {
    const meta = metaOf(source, files);
    try {
      return meta && contentTypeIn(meta, files);
    } catch (error) {
      if (path.extname(source) === '.resource') throw error;
      if (this.#isOneRun)
        this.#warnings.push(...diagnosticsOf(error).map((each): Diagnostic => ({ ...each, level: WARNING })));
      return undefined;
    }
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
  async #publish(name: string, source: string, type: string | undefined, files: FileTree): Promise<string> {
    const extension = files.probe(source) === 'file' ? extensionFor(source, type) : undefined;
    if (extension !== undefined && extension !== '.zip') {
      const content = readBytes(source);
      const file = `resources/${name}.${shortHash(content)}${extension}`;
      this.#used.set(file, content);
      return file;
    }
    const entries = extension
      ? [...(await unzip(readBytes(source), source))]
      : filesUnder(files, source, this.#whyIgnored).map(
          (entry) => [entry.relative, readBytes(entry.path)] as const,
        );
    const folder = `resources/${name}.${shortHash(...entries.map(([entry, content]) => shortHash(entry, content)))}`;
    for (const [entry, content] of entries) this.#used.set(`${folder}/${entry}`, content);
    return folder;
  }
}

function metaOf(source: string, files: FileTree): string | undefined {
  const entry = path.basename(source);
  return [withoutExtension(entry), entry.replace(/\..*/s, '')]
    .map((name) => path.join(path.dirname(source), name + META))
    .find(files.probe);
}

/** Among several files of one name, those that have the meta file's type, if any has. */
function narrowedTo(type: string | undefined, sources: string[], files: FileTree): string[] {
  if (type === undefined || sources.length === 1) return sources;
  const fitting = sources.filter((source) => hasType(source, type, files));
  return fitting.length > 0 ? fitting : sources;
}
