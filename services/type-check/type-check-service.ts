import path from 'node:path';
import { isError, WARNING } from '../../src/diagnostics/diagnostic.ts';
import { FileTree } from '../../src/files/file-tree.ts';
import { isWithin, upwardsFrom } from '../../src/files/paths.ts';
import { readListener } from '../../src/files/reads.ts';
import { isForeignFolder, walk } from '../../src/files/walk.ts';
import type { BuildOutput, Service } from '../../src/service/contract.ts';
import { type CheckedTypeScriptOptions, isTypeScript } from '../../src/typescript/options.ts';
import { runTsc, type TscRequest, type TscResult } from '../../src/typescript/run-tsc.ts';
import { Tsconfigs } from '../../src/typescript/tsconfigs.ts';

export interface TypeCheckOptions extends Pick<TscRequest, 'options' | 'roots' | 'declarations'> {
  options: CheckedTypeScriptOptions;
  projectDir: string;
  /** What becomes of a type error. It is ignored when `tsc` runs only for the declarations. */
  errors: 'fail' | 'warn' | 'ignore';
}

/** Runs the project's TypeScript beside the bundling, and reports what it finds. */
export class TypeCheckService implements Service {
  readonly name = 'type check';
  readonly #settings: TypeCheckOptions;
  readonly #stop = new AbortController();
  #runs: Promise<TscResult>[] = [];

  constructor(settings: TypeCheckOptions) {
    this.#settings = settings;
  }

  initialize(): void {
    const { options, projectDir, roots, declarations } = this.#settings;
    const files = new FileTree();
    const tsconfigs = new Tsconfigs(files, options, projectDir);
    // `tsc` reads files that no bundle has, and a watcher must hear of those too.
    const sources = readListener()
      ? walk(files, projectDir, ({ relative }) => !isForeignFolder(relative))
      : [];
    for (const { path: file } of sources) if (isTypeScript(file)) readListener()?.('content', file);
    // A reference to another package is that package's to check.
    const isOwn = (file: string): boolean =>
      isWithin(projectDir, file) &&
      ![...upwardsFrom(path.dirname(file))].some(
        (folder) =>
          folder !== projectDir &&
          isWithin(projectDir, folder) &&
          files.probe(path.join(folder, 'package.json')),
      );
    const referenced = tsconfigs
      .withReferences(tsconfigs.root)
      .filter((tsconfig) => tsconfig === tsconfigs.root || isOwn(tsconfig.file));
    const ownerOf = (root: string): unknown => (path.extname(root) ? tsconfigs.of(root) : tsconfigs.root);

    this.#runs = [
      ...new Set([...referenced, ...roots.filter((root) => path.extname(root)).map(tsconfigs.of)]),
    ].flatMap((tsconfig) => {
      const own = roots.filter((root) => ownerOf(root) === tsconfig);
      const isOnlyReferences = tsconfig.exists
        ? tsconfig.config.files?.length === 0 && !tsconfig.config.include?.length
        : true;
      if (isOnlyReferences && !own.some((root) => !tsconfig.exists || path.extname(root))) return [];
      const run = runTsc({ tsconfig, options, roots: own, declarations, signal: this.#stop.signal });
      run.catch(() => {});
      return [run];
    });
  }

  async declarations(): Promise<TscResult['declarations']> {
    return new Map((await Promise.all(this.#runs)).flatMap(({ declarations }) => [...declarations]));
  }

  async finalize({ diagnostics }: BuildOutput): Promise<void> {
    const { errors } = this.#settings;
    const found = (await Promise.all(this.#runs)).flatMap((run) => run.diagnostics);
    if (errors !== 'ignore')
      diagnostics.push(
        ...found.map((each) =>
          errors === 'warn' && isError(each) ? ({ ...each, level: WARNING } as const) : each,
        ),
      );
  }

  async shutdown(): Promise<void> {
    this.#stop.abort();
    await Promise.allSettled(this.#runs);
  }
}
