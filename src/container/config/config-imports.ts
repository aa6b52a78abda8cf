// Node keeps a module for the life of the process. So a watched config's own modules are run by jiti, anew each time.
import nodeModule from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Jiti, ModuleCache } from 'jiti';
import type { FileTree } from '../../files/file-tree.ts';
import { isInstalled, isWithin } from '../../files/paths.ts';
import { readListener } from '../../files/reads.ts';
import { parseAnyScript } from '../../syntax/parse.ts';

const SCRIPT = /\.[cm]?[jt]s$/;
const QUAYSIDE_DIR = path.dirname(fileURLToPath(import.meta.url));

/** The modules of one load of a config. The watcher hears of each, and installed packages are left to Node. */
export class ConfigImports {
  /** jiti puts each module in here just before it runs it. That is the moment to take over its imports. */
  readonly cache: ModuleCache = new Proxy<ModuleCache>(
    {},
    {
      // On Windows, jiti and Node spell the same path with different separators.
      get: (modules, file: string) => modules[path.normalize(file)],
      set: (modules, file: string, module: NodeJS.Module) => {
        this.#takeOver(module);
        return Reflect.set(modules, path.normalize(file), module);
      },
    },
  );
  readonly #files: FileTree;
  /** A config may import long after it has loaded, when the listener can no longer be looked up. */
  readonly #listener = readListener();

  constructor(files: FileTree) {
    this.#files = files;
  }

  #takeOver(module: NodeJS.Module): void {
    const jiti = module.require as Jiti;
    const folder = path.dirname(module.filename);
    const importByJiti = jiti.import;
    jiti.import = async <Exports>(id: string, options?: Parameters<Jiti['import']>[1]) => {
      if (id === 'node:module' || id === 'module') return this.#nodeModuleFor(jiti) as Exports;
      const file = this.#ownScript(id, folder, () =>
        fileURLToPath(jiti.esmResolve(id, { conditions: ['node', 'import'] })),
      );
      return (file && !this.cache[file] ? this.#run(jiti, file, true) : importByJiti(id, options)) as Exports;
    };
    module.require = this.#followed(module.require as NodeJS.Require, folder, jiti);
  }

  /** A `require` that runs the project's own scripts anew. */
  #followed(require: NodeJS.Require, folder: string, jiti: Jiti): NodeJS.Require {
    return new Proxy(require, {
      apply: (_, __, [id]: [string]): unknown => {
        const file = this.#ownScript(id, folder, () => require.resolve(id));
        if (!file) return require(id);
        if (!this.cache[file]) this.#run(jiti, file, false);
        const exports: unknown = this.cache[file]?.exports;
        // jiti's own answer also lets the members of a default export be read from the module.
        return isCommonJs(this.#files.readText(file), file) ? exports : jiti(file);
      },
    });
  }

  /** `node:module`, with a `createRequire` whose imports are followed too. */
  #nodeModuleFor(jiti: Jiti): object {
    const createRequire = (from: string | URL): NodeJS.Require => {
      const file = String(from).startsWith('file:') ? fileURLToPath(from) : String(from);
      return this.#followed(nodeModule.createRequire(from), path.dirname(`${file}_`), jiti);
    };
    return new Proxy(nodeModule, {
      get: (target, key): unknown => (key === 'createRequire' ? createRequire : Reflect.get(target, key)),
    });
  }

  #run(jiti: Jiti, filename: string, async: boolean): unknown {
    const source = this.#files.readText(filename);
    return jiti.evalModule(source, { filename, async, cache: this.cache, forceTranspile: true });
  }

  /** Tells the watcher what an import depends on. Gives its file, if that is a script of the project. */
  #ownScript(id: string, folder: string, resolve: () => string): string | undefined {
    if (nodeModule.isBuiltin(id)) return undefined;
    const written = id.startsWith('.') || path.isAbsolute(id) ? path.resolve(folder, id) : undefined;
    let file: string;
    try {
      file = path.normalize(resolve());
    } catch {
      // The import itself reports the fault. Creating the file must load the config again.
      if (written) for (const each of [path.dirname(written), written]) this.#listener?.('listing', each);
      return undefined;
    }
    if (!path.isAbsolute(file) || isInstalled(file) || isWithin(QUAYSIDE_DIR, file)) return undefined;
    // `file` has its links resolved, and the path as written may be one of them.
    for (const each of written ? [file, written, written + path.extname(file)] : [file])
      this.#listener?.('content', path.normalize(each));
    if (file.endsWith('.json')) delete nodeModule.createRequire(file).cache[file];
    return SCRIPT.test(file) ? file : undefined;
  }
}

/** Such a script runs as it is. Compiling it would put it in strict mode. */
export function isCommonJs(source: string, file: string): boolean {
  return /\.c?js$/.test(file) && !parseAnyScript(source).module.hasModuleSyntax;
}
