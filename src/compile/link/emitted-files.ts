import type { EmittedChunk, EmittedFile, Plugin, PluginContext } from 'rollup';

/** What outside plugins have emitted in one bundling, as far as Quayside has to treat it apart. */
export class EmittedFiles {
  /** The modules that were emitted as chunks. Known once the graph is complete. */
  readonly entries = new Set<string>();
  /** Those modules, and all that they import. */
  readonly reached = new Set<string>();
  /** The references of the chunks. */
  readonly chunks = new Map<string, EmittedChunk>();
  /** The references of the assets that get their source later. */
  readonly unfinished = new Set<string>();

  /** The file names of the prebuilt chunks. */
  readonly prebuilt = new Set<string>();

  note(reference: string, file: EmittedFile): void {
    if (file.type === 'chunk') this.chunks.set(reference, file);
    if (file.type === 'prebuilt-chunk') this.prebuilt.add(file.fileName);
    if (file.type === 'asset' && file.source === undefined) this.unfinished.add(reference);
  }

  plugin(): Plugin {
    const follow = async (context: PluginContext): Promise<void> => {
      for (const { id, importer } of this.chunks.values()) {
        const entry = await context.resolve(id, importer, { isEntry: true, skipSelf: false });
        if (entry) this.entries.add(entry.id);
      }
      for (const id of this.entries) this.reached.add(id);
      for (const id of this.reached) {
        const { importedIds = [], dynamicallyImportedIds = [] } = context.getModuleInfo(id) ?? {};
        for (const imported of [...importedIds, ...dynamicallyImportedIds]) this.reached.add(imported);
      }
    };
    return {
      name: 'quayside:emitted-files',
      buildEnd(error) {
        return error ? undefined : follow(this);
      },
    };
  }
}
