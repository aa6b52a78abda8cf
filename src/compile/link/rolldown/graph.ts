import type { ModuleInfo, PartialResolvedId, Plugin, PluginContext, ResolvedId } from 'rollup';
import { contextWith, replaceHandlers } from '../hooks.ts';
import { importTypesIn } from '../../../syntax/import-types.ts';

const GRAPH_HOOKS = [
  'buildStart',
  'moduleParsed',
  'buildEnd',
  'renderStart',
  'renderChunk',
  'generateBundle',
] as const;

/** What Rollup would tell of a module and Rolldown does not, gathered as the imports are resolved. */
export class Graph {
  readonly #resolutions = new Map<string, PartialResolvedId>();
  readonly #attributes = new Map<string, Record<string, string>>();
  /** For each module that has such imports, the `type` that it asks of each specifier. */
  readonly #importTypes = new Map<string, Map<string, string>>();

  /** Gives the answer for Rolldown. Left to itself, it would take `sideEffects` from the manifests of LWC packages too. */
  note(found: PartialResolvedId, specifier: string, importer = ''): PartialResolvedId {
    const resolution = { moduleSideEffects: true, ...found };
    resolution.moduleSideEffects ??= true;
    if (!this.#resolutions.has(found.id)) this.#resolutions.set(found.id, resolution);
    const type = this.#importTypes.get(importer)?.get(specifier);
    if (type !== undefined) this.#attributes.set(found.id, { type });
    return resolution;
  }

  /** Externals that Rolldown is told of beforehand, and never asks about. */
  noteExternals(ids: string[]): void {
    for (const id of ids) this.#resolutions.set(id, { id, external: true });
  }

  /** Call it with a module's final code, before its imports are resolved. */
  noteCode(id: string, code: string): void {
    const types = importTypesIn(code);
    if (types) this.#importTypes.set(id, types);
  }

  readonly isExternal = (id: string): boolean => Boolean(this.#resolutions.get(id)?.external);

  /** Whether an outside plugin may have told something of a module as it resolved or loaded it. */
  hasMeta(id: string): boolean {
    const resolution = this.#resolutions.get(id);
    return !resolution || resolution.meta !== undefined;
  }

  get hasAttributes(): boolean {
    return this.#importTypes.size > 0;
  }

  /** The modules whose packages say that they have no effects. */
  withoutEffects(): string[] {
    return [...this.#resolutions.values()].flatMap(({ id, external, moduleSideEffects }) =>
      moduleSideEffects === false && !external ? id : [],
    );
  }

  #infoOf(context: PluginContext, id: string): ModuleInfo | null {
    const info = context.getModuleInfo(id);
    return info && this.#completed(info);
  }

  /** One of Quayside's plugins, which is written for Rollup, in a form for Rolldown. */
  serve(plugin: Plugin, isNeeded = (): boolean => true): Plugin {
    const members = replaceHandlers(plugin, GRAPH_HOOKS, (handler, given, args, hook) =>
      !isNeeded()
        ? undefined
        : handler.apply(
            contextWith(given, { getModuleInfo: (id) => this.#infoOf(given, id) }),
            hook === 'moduleParsed' ? [this.#completed(args[0] as ModuleInfo)] : args,
          ),
    );
    return { ...plugin, ...members };
  }

  #completed(info: ModuleInfo): ModuleInfo {
    const resolutionsOf = (ids: readonly string[]): ResolvedId[] =>
      ids.map((id) => (this.#resolutions.get(id) ?? { id }) as ResolvedId);
    return Object.defineProperties(info, {
      isExternal: { value: this.isExternal(info.id) },
      attributes: { value: this.#attributes.get(info.id) ?? {} },
      importedIdResolutions: { get: () => resolutionsOf(info.importedIds) },
      dynamicallyImportedIdResolutions: { get: () => resolutionsOf(info.dynamicallyImportedIds) },
    });
  }
}
