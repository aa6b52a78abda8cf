import { createRequire } from 'node:module';
import path from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { DiagnosticError, messageOf } from '../diagnostics/diagnostic.ts';
import { placed } from '../diagnostics/place.ts';
import { invalidTsconfig } from '../diagnostics/release-messages.ts';
import type { FileTree } from '../files/file-tree.ts';
import { layOver, parseJson } from '../text/json.ts';
import { upwardsFrom } from '../files/paths.ts';
import { once, remember } from '../memo/remember.ts';
import type { CheckedTypeScriptOptions } from './options.ts';

export interface Tsconfig {
  /** Where it is; or, if the project has none, where it would be. */
  file: string;
  exists: boolean;
  /** With what it extends, the defaults and the override. */
  config: GetTsconfig.TsConfigJsonResolved;
  includes: (file: string) => boolean;
  /** The paths that `paths` and `baseUrl` give a specifier. */
  pathsOf: (specifier: string) => string[];
}

/** Finds and reads tsconfig files, each once. */
export class Tsconfigs {
  readonly #files: FileTree;
  readonly #options: CheckedTypeScriptOptions;
  readonly #projectDir: string;
  readonly #onRead: ((file: string) => void) | undefined;
  readonly #library = once(() => createRequire(import.meta.url)('get-tsconfig') as typeof GetTsconfig);

  /** `onRead` hears of each file, those that are extended too. */
  constructor(
    files: FileTree,
    options: CheckedTypeScriptOptions,
    projectDir: string,
    onRead?: (file: string) => void,
  ) {
    this.#onRead = onRead;
    this.#files = files;
    this.#options = options;
    this.#projectDir = projectDir;
  }

  /** The one that the options name, or else the one at the project's root. */
  get root(): Tsconfig {
    const { tsconfig } = this.#options;
    const root = this.#read(path.resolve(this.#projectDir, tsconfig ?? 'tsconfig.json'));
    if (tsconfig !== undefined && !root.exists)
      throw new DiagnosticError(placed(invalidTsconfig('it does not exist'), root.file));
    return root;
  }

  /** The nearest one that includes the file, itself or through its references; or else just the nearest. */
  readonly of: (file: string) => Tsconfig = remember((file) => {
    const above = [...upwardsFrom(path.dirname(file))].map((folder) => path.join(folder, 'tsconfig.json'));
    let nearest: Tsconfig | undefined;
    for (const candidate of this.#options.tsconfig === undefined ? above : [this.root.file]) {
      if (this.#files.probe(candidate) !== 'file') continue;
      nearest ??= this.#read(candidate);
      const owner = this.withReferences(this.#read(candidate)).find(({ includes }) => includes(file));
      if (owner) return owner;
    }
    return nearest ?? this.root;
  });

  withReferences(first: Tsconfig): Tsconfig[] {
    const all = new Set([first]);
    for (const tsconfig of all) for (const file of this.referencesOf(tsconfig)) all.add(this.#read(file));
    return [...all].filter((tsconfig) => tsconfig.exists || tsconfig === first);
  }

  referencesOf({ file, config }: Tsconfig): string[] {
    const targets = (config.references ?? []).map((reference) =>
      path.resolve(path.dirname(file), reference.path),
    );
    return targets.map((target) => (target.endsWith('.json') ? target : path.join(target, 'tsconfig.json')));
  }

  readonly #read = remember((file: string): Tsconfig => {
    const { parseTsconfig, createFilesMatcher, createPathsMatcher } = this.#library();
    const { tsconfigDefaults, tsconfigOverride } = this.#options;
    const exists = this.#files.probe(file) === 'file';
    const disk = new ThroughTree(this.#files);
    try {
      const written = exists ? parseTsconfig(file, disk as Map<string, string>) : {};
      for (const each of disk.read) this.#onRead?.(each);
      const config = layOver(layOver(tsconfigDefaults, written), tsconfigOverride) as Tsconfig['config'];
      // The library keeps the folder that `paths` start from under a symbol.
      const folders = Object.getOwnPropertySymbols(written.compilerOptions ?? {}).map((key) => [
        key,
        Reflect.get(written.compilerOptions ?? {}, key),
      ]);
      const overridesPaths = (tsconfigOverride as Tsconfig['config']).compilerOptions?.paths !== undefined;
      const [key] = folders[0] ?? [];
      config.compilerOptions = {
        ...config.compilerOptions,
        ...(overridesPaths && key ? { [key]: path.dirname(file) } : Object.fromEntries(folders)),
      };
      const { compilerOptions } = config;
      const needsBase = compilerOptions?.paths && !compilerOptions.baseUrl && !key;
      const resolved = {
        path: file,
        config: needsBase ? { ...config, compilerOptions: { ...compilerOptions, baseUrl: '.' } } : config,
      };
      const [matches, pathsOf] = [createFilesMatcher(resolved, true), createPathsMatcher(resolved)];
      return {
        file,
        exists,
        config,
        includes: (source) => matches(source) !== undefined,
        pathsOf: pathsOf ?? (() => []),
      };
    } catch (error) {
      throw (
        disk.fault ?? new DiagnosticError(placed(invalidTsconfig(messageOf(error)), this.#files.nameOf(file)))
      );
    }
  });
}

/**
 * `get-tsconfig` looks each call to the disk up in a cache first. This cache answers from the run's own view, so
 * that in-memory files count, a syntax error has its place, and the build's cache learns what was read.
 */
class ThroughTree extends Map<string, unknown> {
  /** The library would replace it with a message that has no place. */
  fault: unknown;
  readonly read = new Set<string>();
  readonly #files: FileTree;

  constructor(files: FileTree) {
    super();
    this.#files = files;
  }

  override get(key: string): unknown {
    const [, call, written] = /^(existsSync|readFileSync|statSync):(.*?)(?::utf8)?$/s.exec(key) ?? [];
    if (written === undefined) return super.get(key);
    const entry = path.resolve(written);
    const kind = this.#files.probe(entry);
    if (call === 'existsSync') return kind !== undefined;
    if (call === 'statSync')
      return kind && { isFile: () => kind === 'file', isDirectory: () => kind === 'folder' };
    try {
      const text = this.#files.readText(entry);
      this.read.add(entry);
      return JSON.stringify(text.trim() === '' ? {} : parseJson(text, this.#files.nameOf(entry)));
    } catch (error) {
      this.fault = error;
      throw error;
    }
  }
}
