import path from 'node:path';
import type { ResolvedConfig, ViteDevServer } from 'vite';
import type { LivingStep } from '../dev/modules/living-step.ts';
import { cannotWatch } from '../diagnostics/app-messages.ts';
import { messageOf } from '../diagnostics/diagnostic.ts';
import { isWithin } from '../files/paths.ts';
import { type Change, Reads, Watcher } from '../watch/watcher.ts';
import { failure, tell } from './tell.ts';

/** The servers that watch. Vitest compiles in further ones, for its projects and its browser mode, and listens on the first. */
const listening = new Set<ViteDevServer>();

/** Tells this server of changes, until the result is called. */
export function listenOn(server: ViteDevServer): () => void {
  if (server.config.server.watch !== null) listening.add(server);
  return () => listening.delete(server);
}

function announce(file: string): void {
  for (const { watcher } of listening) watcher.emit('change', file);
}

/** Vite and Vitest both start again when their config changes. */
function restart(): void {
  for (const server of listening) {
    if (server.config.configFile) server.watcher.emit('change', server.config.configFile);
    else void server.restart();
  }
}

/** Whether it is one of those further servers. They cannot know whether Vitest watches. */
function isFurther({ plugins }: ResolvedConfig): boolean {
  return plugins.some(({ name }) => name.startsWith('vitest:browser') || name === 'vitest:project');
}

/** Follows all that the modules were made from, which Vite does not know of, and tells Vite which of them have changed. */
export class Changes {
  readonly watcher: Watcher;
  readonly #vite: ResolvedConfig;
  readonly #tryStart: () => Promise<unknown>;
  readonly #ofStart = new Reads();
  readonly #byModule = new Map<string, Reads>();
  readonly #failed = new Set<string>();
  readonly #triedAgain = new Set<string>();
  #follower: { step: LivingStep; onChange: () => void } | undefined;
  #server: ViteDevServer | undefined;
  #stopListening: (() => void) | undefined;

  /** `tryStart` rejects if the project could not start as it is now. */
  constructor(projectDir: string, vite: ResolvedConfig, tryStart: () => Promise<unknown>) {
    this.#tryStart = tryStart;
    this.#vite = vite;
    // Vitest makes this folder anew in each run, which must not start another.
    const { test } = vite as { test?: { coverage?: { reportsDirectory?: string } } };
    const coverage = path.resolve(vite.root, test?.coverage?.reportsDirectory ?? 'coverage');
    this.watcher = new Watcher(
      projectDir,
      (changes) => this.#heard(changes.filter((change) => !isWithin(coverage, change.path))),
      (error, folder) => tell([cannotWatch(folder, messageOf(error))], vite),
    );
  }

  static areWanted(vite: ResolvedConfig): boolean {
    return vite.command === 'serve' && (vite.server.watch !== null || isFurther(vite));
  }

  /** A change to what this work reads starts the server again. */
  starting<Result>(work: () => Result): Result {
    return this.watcher.track(this.#ofStart, work);
  }

  follow(step: LivingStep, onChange: () => void): void {
    this.#follower = { step, onChange };
  }

  serve(server: ViteDevServer): void {
    this.#server = server;
    if (!isFurther(this.#vite)) this.#stopListening = listenOn(server);
  }

  readingFor<Result>(viteId: string, work: () => Result): Result {
    const reads = this.#byModule.get(viteId) ?? new Reads();
    this.#byModule.set(viteId, reads);
    return this.watcher.track(reads, work);
  }

  noteFailure(viteId: string): void {
    this.#failed.add(viteId);
  }

  /** Has Vite resolve the imports of a module again. Once for each change is enough, and cannot go on for ever. */
  tryAgain(viteId: string): void {
    if (this.#triedAgain.has(viteId)) return;
    this.#triedAgain.add(viteId);
    for (const { moduleGraph } of Object.values(this.#server?.environments ?? {}))
      for (const importer of moduleGraph.getModuleById(viteId)?.importers ?? []) {
        moduleGraph.invalidateModule(importer);
        if (importer.file) announce(importer.file);
      }
  }

  close(): void {
    this.watcher.close();
    this.#stopListening?.();
  }

  #heard(changes: Change[]): void {
    const [server, follower] = [this.#server, this.#follower];
    if (!server || !follower || listening.size === 0) return;
    if (this.#ofStart.areTouchedBy(changes)) {
      // Vitest exits if it cannot start again, as after half an edit.
      const { logger, root } = this.#vite;
      this.starting(this.#tryStart).then(restart, (error: unknown) =>
        logger.error(`error ${failure(error, root).message}`),
      );
      return;
    }

    const structural = changes.filter(({ isStructural }) => isStructural);
    const isAllEdited = follower.step.follow(changes.filter(({ isStructural }) => !isStructural));
    const isReshaped = follower.step.follow(structural);
    // A new file may be a component's stylesheet or a variant, or what an import was missing.
    const folders = new Set(structural.map((change) => path.dirname(change.path)));
    const isStale = ([viteId, reads]: [string, Reads]): boolean =>
      reads.areTouchedBy(changes) ||
      (isReshaped &&
        (this.#failed.has(viteId) || [...reads.entries].some((entry) => folders.has(path.dirname(entry)))));
    const stale = [...this.#byModule].filter(isStale).map(([viteId]) => viteId);

    const files = new Set<string | null>();
    for (const { moduleGraph } of Object.values(server.environments)) {
      const modules = [...moduleGraph.idToModuleMap].filter(([viteId]) => this.#byModule.has(viteId));
      for (const [viteId, module] of modules) {
        const isRoot = ![...module.importers].some(({ id }) => id !== null && this.#byModule.has(id));
        if (isAllEdited || isReshaped || stale.includes(viteId)) moduleGraph.invalidateModule(module);
        if (stale.includes(viteId) || (isAllEdited && isRoot)) files.add(module.file);
      }
    }
    for (const viteId of stale) this.#failed.delete(viteId);
    if (isAllEdited || isReshaped) {
      this.#triedAgain.clear();
      follower.onChange();
    }
    for (const file of files) if (file) announce(file);
  }
}
