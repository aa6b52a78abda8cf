import path from 'node:path';
import type { EmittedFile, PluginContext } from 'rollup';
import { shortHash } from '../../memo/hash.ts';

type Content = string | Uint8Array;
type Emitting = Pick<PluginContext, 'emitFile' | 'getFileName' | 'setAssetSource'>;

export interface Emitted {
  /** Its path from the site's root. */
  fileName: string;
  content?: Content | undefined;
  /** For a chunk: the id of its module, which is served like any other. */
  module?: Promise<string | undefined>;
}

/**
 * The files that plugins emit. Rollup would forget them at the end of each run, and would bundle a chunk into the run
 * over one module. So the server keeps them, for as long as the plugins live.
 */
export class EmittedFiles {
  readonly byReference = new Map<string, Emitted>();
  readonly #byName = new Map<string, Emitted>();

  named(fileName: string): Emitted | undefined {
    return this.#byName.get(fileName);
  }

  /** What takes the place of these three members of a plugin's context. */
  membersFor(context: PluginContext): Emitting {
    const known = (reference: string): Emitted =>
      this.byReference.get(reference) ?? context.error(`No file has been emitted as "${reference}"`);
    return {
      emitFile: (file) => this.#add(file, context),
      getFileName: (reference) => known(reference).fileName,
      setAssetSource: (reference, source) => void (known(reference).content = source),
    };
  }

  #add(file: EmittedFile, context: PluginContext): string {
    const content =
      file.type === 'asset' ? file.source : file.type === 'prebuilt-chunk' ? file.code : undefined;
    const hinted = file.type === 'chunk' ? `${path.parse(file.id).name}.js` : 'name' in file && file.name;
    const name = file.fileName ?? (hinted || 'asset');
    const identity = file.type === 'chunk' ? `${file.id} ${file.importer}` : String(this.byReference.size);
    const reference = shortHash(name, content ?? identity);
    const { name: stem, ext } = path.parse(name);
    const emitted: Emitted = { fileName: file.fileName ?? `assets/${stem}-${reference}${ext}`, content };
    if (file.type === 'chunk')
      emitted.module = context.resolve(file.id, file.importer, { skipSelf: false }).then(
        (found) => found?.id,
        () => undefined,
      );
    this.byReference.set(reference, emitted);
    this.#byName.set(emitted.fileName, emitted);
    return reference;
  }
}
