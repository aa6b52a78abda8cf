// Reads the `browser` field of packages, and tells which of its entries applies to an import.
import path from 'node:path';
import type { FileTree } from '../../files/file-tree.ts';
import { portablePath } from '../../files/paths.ts';
import { isPathSpecifier } from '../../lwc/resolve/candidates.ts';
import { remember } from '../../memo/remember.ts';
import { Packages, splitPackagePath } from '../../packages/packages.ts';
import { isObject } from '../../text/json.ts';

export const EXTENSIONS = ['.mjs', '.js', '.cjs', '.json', '.ts', '.mts', '.cts'];

/** One entry of a `browser` field. */
export interface Replacement {
  /** The `package.json` that has it. */
  manifest: string;
  key: string;
  target: string | false;
}

interface BrowserMap {
  byKey: Map<string, Replacement>;
  /** By the absolute path that each key would name, were it a path. */
  byPath: Map<string, Replacement>;
}

/** A replacement, the path of a file that has none, or nothing if there is no such file. */
type Found = Replacement | string | undefined;

/** Each search takes `except`: the entry whose target is being looked for. So an entry may map a file to itself. */
export class BrowserMaps {
  readonly #files: FileTree;
  readonly #packages: Packages;
  readonly #baseDir: string;

  constructor(files: FileTree, baseDir: string) {
    this.#files = files;
    this.#packages = new Packages(files);
    this.#baseDir = baseDir;
  }

  /** It comes before Node's rules, because a package need not ship a file that it replaces. */
  forSpecifier(specifier: string, folder: string, except?: Replacement): Replacement | undefined {
    const found = isPathSpecifier(specifier)
      ? this.#atPath(path.resolve(folder, specifier), specifier.endsWith('/'), except)
      : this.#forModule(specifier, folder, except);
    return typeof found === 'string' ? undefined : found;
  }

  /** For a file that Node's rules have chosen, as through `exports`. */
  forFile(file: string, except?: Replacement): Replacement | undefined {
    return entryIn(this.#mapAround(path.dirname(file)), file, false, except);
  }

  #forModule(specifier: string, folder: string, except?: Replacement): Found {
    const entry = this.#mapAround(folder)?.byKey.get(specifier);
    if (entry && entry !== except) return entry;
    const [name, inside] = splitPackagePath(specifier);
    const root = this.#packages.find(name, folder);
    if (root === undefined || this.#packages.manifestIn(root)?.['exports']) return undefined;
    return this.#atPath(path.resolve(root, inside), inside === '' || inside.endsWith('/'), except);
  }

  #atPath(location: string, isFolder: boolean, except?: Replacement): Found {
    return (
      (isFolder ? undefined : this.#asFile(location, undefined, except)) ?? this.#asFolder(location, except)
    );
  }

  /** `mainOf` is the map of the folder whose main file this is. */
  #asFile(location: string, mainOf: BrowserMap | undefined, except?: Replacement): Found {
    for (const extension of ['', ...EXTENSIONS]) {
      const file = location + extension;
      const entry = entryIn(mainOf, file, true, except) ?? this.forFile(file, except);
      if (entry) return entry;
      if (this.#files.probe(file) === 'file') return file;
    }
    return undefined;
  }

  #asFolder(folder: string, except?: Replacement): Found {
    const { browser, module, main } = this.#packages.manifestIn(folder) ?? {};
    const map = this.#mapIn(folder);
    const mainAt = (written: unknown): Found =>
      typeof written === 'string'
        ? (this.#asFile(path.resolve(folder, written), map, except) ??
          this.#asFile(path.resolve(folder, written, 'index'), map, except))
        : undefined;
    // As a string, the field names another main file.
    const own = mainAt(browser);
    if (typeof own === 'string')
      return {
        manifest: path.join(folder, 'package.json'),
        key: '.',
        target: `./${portablePath(folder, own)}`,
      };
    return (
      own ??
      entryIn(map, folder, true, except) ??
      mainAt(typeof module === 'string' ? module : main) ??
      mainAt('index')
    );
  }

  /** The project's own map is for those who install it, so a release must not apply it to the sources. */
  #mapAround(folder: string): BrowserMap | undefined {
    const root = this.#rootAround(folder);
    return root === undefined || root === this.#rootAround(this.#baseDir) ? undefined : this.#mapIn(root);
  }

  /** A manifest with no name and no map, such as one that only sets `type`, does not start a package. */
  readonly #rootAround: (folder: string) => string | undefined = remember((folder) => {
    if (path.basename(folder) === 'node_modules') return undefined;
    const { name, browser } = this.#packages.manifestIn(folder) ?? {};
    if (name !== undefined || isObject(browser)) return folder;
    return folder === path.dirname(folder) ? undefined : this.#rootAround(path.dirname(folder));
  });

  readonly #mapIn = remember((root: string): BrowserMap | undefined => {
    const field = this.#packages.manifestIn(root)?.['browser'];
    if (!isObject(field)) return undefined;
    const manifest = path.join(root, 'package.json');
    const entries = Object.entries(field).flatMap(([key, target]): Replacement[] =>
      target === false || (typeof target === 'string' && target !== '') ? [{ manifest, key, target }] : [],
    );
    // Of `./util` and `util`, the first is surely the file, so it goes in last and wins.
    const pathsLast = entries.toSorted(
      (a, b) => Number(isPathSpecifier(a.key)) - Number(isPathSpecifier(b.key)),
    );
    return {
      byKey: new Map(entries.map((entry) => [entry.key, entry])),
      byPath: new Map(pathsLast.map((entry) => [path.resolve(root, entry.key), entry])),
    };
  });
}

/** A key of one word, such as `stream`, means a module and not the package's `stream.js`, unless that is its main file. */
function entryIn(
  map: BrowserMap | undefined,
  file: string,
  isMain: boolean,
  except?: Replacement,
): Replacement | undefined {
  if (!map) return undefined;
  const extension = path.extname(file);
  const spellings = EXTENSIONS.includes(extension) ? [file, file.slice(0, -extension.length)] : [file];
  const entry = spellings
    .map((spelling) => map.byPath.get(spelling))
    .find((each) => each && (isMain || /[./]/.test(each.key)));
  return entry === except ? undefined : entry;
}
