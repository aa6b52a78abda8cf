import path from 'node:path';
import type { FileTree } from '../../files/file-tree.ts';
import type { Packages } from '../../packages/packages.ts';
import { upwardsFrom } from '../../files/paths.ts';
import { remember } from '../../memo/remember.ts';
import { isEnginePackage } from '../toolchain.ts';
import { readScope, type Scope, withoutRecordsInto } from './scope.ts';

/**
 * Decides whose LWC configuration governs a file. A file with no owner is ordinary code: it resolves
 * as Node would and never meets the LWC compiler.
 */
export class Ownership {
  readonly project: Scope;
  readonly #files: FileTree;
  readonly #packages: Packages;
  readonly #claims = new Map<string, Scope>();

  constructor(files: FileTree, packages: Packages, projectFolder: string, outputDir: string | undefined) {
    this.#files = files;
    this.#packages = packages;
    const root = this.packageRootOf(projectFolder) ?? projectFolder;
    const declared = this.scopeAt(root) ?? { root, records: [] };
    this.project = outputDir === undefined ? declared : withoutRecordsInto(outputDir, declared);
  }

  readonly scopeAt: (root: string) => Scope | undefined = remember((root) =>
    readScope(root, this.#packages, this.#files),
  );

  /** A record makes a folder LWC code, even if it lies in a package with no configuration. */
  claim(folder: string, scope: Scope): void {
    if (!this.#claims.has(folder)) this.#claims.set(folder, scope);
  }

  ownerOf(file: string): Scope | undefined {
    const folder = path.dirname(file);
    const root = this.packageRootOf(folder);
    if (root === this.project.root) return this.project;
    if (root !== undefined && isEnginePackage(this.#packages.manifestIn(root)?.['name'])) return undefined;
    const own = root === undefined ? undefined : this.scopeAt(root);
    if (own) return own;
    for (const parent of upwardsFrom(folder)) {
      const claimant = this.#claims.get(parent);
      if (claimant || parent === root) return claimant;
    }
    return this.project;
  }

  readonly packageRootOf: (folder: string) => string | undefined = remember((folder) => {
    const parent = path.dirname(folder);
    if (this.#isPackageRoot(folder) || path.basename(parent) === 'node_modules') return folder;
    return parent === folder ? undefined : this.packageRootOf(parent);
  });

  #isPackageRoot(folder: string): boolean {
    if (this.#files.probe(path.join(folder, 'lwc.config.json'))) return true;
    // A manifest that only sets "type" marks a subfolder, not a package.
    return Object.keys(this.#packages.manifestIn(folder) ?? {}).some(
      (key) => key !== 'type' && key !== 'sideEffects',
    );
  }
}
