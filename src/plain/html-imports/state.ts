import { EOL } from 'node:os';
import path from 'node:path';
import type { ResolvedOptions } from './options.ts';
import { ComponentTree } from './tree.ts';

/** Finds and reads one file. */
export interface Resolver {
  /** The file's URL. The same file must always get the same one, and relative references start from it. */
  readonly href: string;
  read(): string | Promise<string>;
}

/** `href` is an absolute URL. */
export type ResolverClass = new (
  state: CompilerState,
  href: string,
  parent: Resolver | undefined,
) => Resolver;

export class Registry {
  readonly #resolvers = new Map<string, ResolverClass>();
  #default: ResolverClass | null = null;

  /** A scheme ends in a colon. */
  register(scheme: string, resolver: ResolverClass): void {
    this.#resolvers.set(scheme, resolver);
  }

  setDefault(resolver: ResolverClass): void {
    this.#default = resolver;
  }

  getDefault(): ResolverClass | null {
    return this.#default;
  }

  getResolver(scheme?: string | false): ResolverClass | null | undefined {
    return scheme ? this.#resolvers.get(scheme) : this.#default;
  }

  factory(state: CompilerState, href: string, parent?: Resolver): Resolver {
    // Browsers accept a `%` that starts no escape, so it must not make decoding fail here.
    const url = new URL(href.replace(/%(?![\da-f]{2})/gi, '%25'), parent?.href);
    const isPlain = url.protocol === 'file:' && !href.startsWith('file:');
    const Found = this.getResolver(!isPlain && url.protocol);
    if (!Found) throw new Error(`"${url.protocol}" is not among the \`protocols\``);
    return new Found(state, url.href, parent);
  }
}

export class OutputFile {
  /** Its absolute path. */
  readonly file: string;
  contents: string[] = [];
  readonly #eol: string;

  constructor(file: string, eol: string) {
    this.file = file;
    this.#eol = eol;
  }

  prepend(text: string): void {
    this.contents.unshift(text);
  }

  append(text: string): void {
    this.contents.push(text);
  }

  getFileContents(): string {
    return this.contents.join(this.#eol);
  }
}

/** What the phases and the plugins share. */
export class CompilerState {
  readonly options: ResolvedOptions;
  readonly tree = new ComponentTree();
  readonly registry = new Registry();
  /** The output files, by their absolute paths. */
  readonly output: Record<string, OutputFile> = {};
  /** The URL of every file that has been read. */
  readonly sources = new Set<string>();

  constructor(options: ResolvedOptions) {
    this.options = options;
  }

  /** The output file at this path, relative to `base`. It is created on first use. */
  getFile(name: string, base = this.options.out): OutputFile {
    const file = path.resolve(this.options.base, base, name);
    return (this.output[file] ??= new OutputFile(file, this.options.eol ?? EOL));
  }
}

export function mainFile(state: CompilerState, kind: 'html' | 'css' | 'js'): OutputFile {
  const { base, name, [kind]: given } = state.options;
  return given ? state.getFile(given, base) : state.getFile(`${name}.${kind}`);
}
