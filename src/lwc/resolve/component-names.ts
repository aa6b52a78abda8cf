import path from 'node:path';
import type { FileTree } from '../../files/file-tree.ts';
import { portablePath, withoutExtension } from '../../files/paths.ts';

/** What a file is compiled as. It decides the component's default tag and the token that scopes its styles. */
export interface ComponentName {
  namespace: string;
  name: string;
}

export function parseComponentName(specifier: string): ComponentName | undefined {
  const [namespace, name, ...rest] = specifier.split('/');
  return namespace && name && rest.length === 0 ? { namespace, name } : undefined;
}

/** Names files from where they lie, so that a name depends on neither import order nor the checkout's path. */
export class ComponentNames {
  readonly #files: FileTree;
  readonly #baseDir: string;
  readonly #bundleNamespace: string;
  readonly #byStem = new Map<string, ComponentName>();
  readonly #flatFolders = new Map<string, string>();

  constructor(files: FileTree, baseDir: string, bundleNamespace: string) {
    this.#files = files;
    this.#baseDir = baseDir;
    this.#bundleNamespace = bundleNamespace || 'x';
  }

  /** Gives a file, and the template beside it, the name of a specifier. The first name stays. */
  assign(file: string, specifier: string): void {
    const name = parseComponentName(specifier);
    const stem = withoutExtension(file);
    if (name && !this.#byStem.has(stem)) this.#byStem.set(stem, name);
  }

  assignNamespace(folder: string, namespace: string): void {
    if (!this.#flatFolders.has(folder)) this.#flatFolders.set(folder, namespace);
  }

  of(file: string, packageRoot: string): ComponentName {
    const assigned = this.#byStem.get(withoutExtension(file));
    if (assigned) return assigned;

    const folder = path.dirname(file);
    const flatNamespace = this.#flatFolders.get(path.dirname(folder));
    if (flatNamespace) return { namespace: flatNamespace, name: path.basename(folder) };

    const inMemory = this.#files.isInMemory(file);
    const nearBase = folder === this.#baseDir || path.dirname(folder) === this.#baseDir;
    const steps = portablePath(inMemory || nearBase ? this.#baseDir : packageRoot, folder).split('/');
    const [parent, grandparent] = steps.filter((step) => step !== '' && step !== '..').toReversed();
    const stem = withoutExtension(path.basename(file));
    if (parent && grandparent) return { namespace: grandparent, name: parent };
    // The flat layouts: `x/foo.js`, `foo/foo.js` and `foo.js`.
    return { namespace: parent && parent !== stem ? parent : this.#bundleNamespace, name: stem };
  }
}
