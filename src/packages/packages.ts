import path from 'node:path';
import type { FileTree } from '../files/file-tree.ts';
import { isObject, type JsonObject, parseJson } from '../text/json.ts';
import { upwardsFrom } from '../files/paths.ts';
import { remember } from '../memo/remember.ts';

/** Finds installed packages and reads their manifests, each once. */
export class Packages {
  readonly #files: FileTree;

  constructor(files: FileTree) {
    this.#files = files;
  }

  /** The object in a JSON file, or nothing if there is no such file. */
  readonly readObject: (file: string) => JsonObject | undefined = remember((file) => {
    if (this.#files.probe(file) !== 'file') return undefined;
    const value = parseJson(this.#files.readText(file), this.#files.nameOf(file));
    return isObject(value) ? value : {};
  });

  manifestIn(folder: string): JsonObject | undefined {
    return this.readObject(path.join(folder, 'package.json'));
  }

  /**
   * The real folder of the package that Node would find from `folder`. Following links matters:
   * pnpm keeps a package's dependencies beside its real folder, not beside the link.
   */
  find(name: string, folder: string): string | undefined {
    for (const parent of upwardsFrom(folder)) {
      const candidate = path.join(parent, 'node_modules', name);
      if (this.#files.probe(path.join(candidate, 'package.json'))) return this.#files.realFolder(candidate);
    }
    return undefined;
  }

  /** The `package.json` nearest to `folder`, with or without a name. */
  readonly nearestManifest: (folder: string) => JsonObject | undefined = remember((folder) => {
    const parent = path.dirname(folder);
    return this.manifestIn(folder) ?? (parent === folder ? undefined : this.nearestManifest(parent));
  });
}

/** The names of a manifest's dependencies. `shipped` leaves out `devDependencies`. */
export function dependenciesOf(manifest: JsonObject | undefined, which: 'shipped' | 'all'): string[] {
  const keys = [
    'dependencies',
    'peerDependencies',
    'optionalDependencies',
    ...(which === 'all' ? ['devDependencies'] : []),
  ];
  return keys.flatMap((key) => Object.keys(isObject(manifest?.[key]) ? manifest[key] : {}));
}

/** Splits `@scope/name/inside` into the package's name and the path in it. */
export function splitPackagePath(specifier: string): [name: string, inside: string] {
  const [, name = '', inside = ''] = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/s.exec(specifier) ?? [];
  return [name, inside];
}
