import path from 'node:path';
import type { CompileOptions } from '../options.ts';

export interface NodeQuestion {
  specifier: string;
  importer: string | undefined;
  isRequire: boolean;
  isEntry: boolean;
}

export interface NodeAnswer {
  id: string;
  moduleSideEffects: boolean | 'no-treeshake' | null;
}

export interface NodeExchange {
  question: NodeQuestion;
  answer: NodeAnswer | undefined;
}

/** The hooks of `@rollup/plugin-node-resolve` that do its work. They need no bundler. */
interface Hooks {
  buildStart: (this: object, options: object) => void;
  resolveId: {
    handler: (
      this: object,
      ...args: unknown[]
    ) => Promise<string | (Partial<NodeAnswer> & { id: string }) | null>;
  };
  load: (id: string) => string | null;
  generateBundle: () => void;
}

/** Node's rules, as a browser's bundler applies them. */
export class NodeResolver {
  /** Each different question so far, so that a later build can ask again. */
  readonly asked = new Map<string, NodeExchange>();
  readonly #options: CompileOptions;
  readonly #baseDir: string;
  #loading: Promise<Hooks> | undefined;
  #hooks: Hooks | undefined;

  constructor(options: CompileOptions, baseDir: string) {
    this.#options = options;
    this.#baseDir = baseDir;
  }

  async resolve(
    question: NodeQuestion,
    warn: (warning: unknown) => void = () => {},
  ): Promise<NodeAnswer | undefined> {
    const { specifier, importer, isRequire, isEntry } = question;
    const { resolveId } = await (this.#loading ??= this.#start());
    const options = { attributes: {}, isEntry, custom: { 'node-resolve': { isRequire } } };
    const found = await resolveId.handler.call(contextWith(warn), specifier, importer, options);
    const { id, moduleSideEffects = null } = typeof found === 'string' ? { id: found } : (found ?? {});
    const answer = id === undefined ? undefined : { id, moduleSideEffects };
    this.asked.set(JSON.stringify([specifier, path.dirname(importer ?? ''), isRequire]), {
      question,
      answer,
    });
    return answer;
  }

  /** The code of the empty module that stands for a file which a `browser` field switches off. */
  codeOf(id: string): string | undefined {
    return this.#hooks?.load(id) ?? undefined;
  }

  /** The plugin keeps what it has read in caches that outlive a run, and empties them in this hook only. */
  forgetFiles(): void {
    this.#hooks?.generateBundle();
  }

  async #start(): Promise<Hooks> {
    const { nodeResolve } = await import('@rollup/plugin-node-resolve');
    const browser = !this.#options.compilerOptions.targetSSR;
    const hooks = nodeResolve({
      rootDir: this.#baseDir,
      browser,
      preferBuiltins: !browser,
      exportConditions: [
        browser ? 'browser' : 'node',
        this.#options.nodeEnv === 'production' ? 'production' : 'development',
      ],
      extensions: ['.mjs', '.js', '.cjs', '.json', '.ts', '.mts', '.cts'],
    }) as unknown as Hooks;
    this.#hooks = hooks;
    this.forgetFiles();
    hooks.buildStart.call(
      contextWith(() => {}),
      { preserveSymlinks: false },
    );
    return hooks;
  }
}

function contextWith(warn: (warning: unknown) => void): object {
  const error = (reason: unknown): never => {
    throw reason instanceof Error ? reason : new Error(String(reason));
  };
  return { meta: { rollupVersion: '4.0.0' }, resolve: async () => null, warn, error };
}
