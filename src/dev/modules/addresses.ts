import path from 'node:path';
import type { ResolvedConfig } from '../../container/config/resolve-config.ts';
import { pivotFolder } from '../../container/pivots.ts';
import { portablePath, urlOf } from '../../files/paths.ts';
import { shortHash } from '../../memo/hash.ts';
import type { Pivot } from '../../service/contract.ts';

export const CLIENT_PATH = '/@quayside/client.js';
/** Before a module's name: what a dynamic import asks for. */
export const LAZY = '@lazy/';
/** Before the name of a chunk of packages. */
export const CHUNK = '@chunk/';

/** The URLs of one pivot's modules. A module is served only once it has been given one, so no URL names just any file. */
export class Addresses {
  readonly prefix: string;
  readonly client: string;
  readonly #projectDir: string;
  readonly #ids: Map<string, string>;

  /** `ids` has each module's id by its name in URLs. It outlives a restart, since a page may be half loaded. */
  constructor(config: ResolvedConfig, pivot: Pivot, ids: Map<string, string>) {
    const { basePath, resourceRoot } = config.server;
    const dimensions = pivotFolder(pivot, { ...config, isLocalized: false }).map((step) => `/${step}`);
    this.prefix = `${basePath}${resourceRoot}${dimensions.join('')}/@module/${pivot['locale']}/`;
    this.client = basePath + CLIENT_PATH;
    this.#projectDir = config.projectDir;
    this.#ids = ids;
  }

  readonly urlOf = (id: string): string => this.prefix + this.#nameOf(id);

  readonly lazyUrlOf = (id: string): string => this.prefix + LAZY + this.#nameOf(id);

  chunkUrlOf(name: string): string {
    return this.prefix + CHUNK + name;
  }

  idOf(name: string): string | undefined {
    return this.#ids.get(name);
  }

  #nameOf(id: string): string {
    const isFile = path.isAbsolute(id) && !id.includes('\0');
    const way = isFile
      ? portablePath(this.#projectDir, id).replace(/(?<=^|\/)\.\.(?=\/)/g, '@up')
      : `@virtual/${shortHash(id)}`;
    const name = urlOf('', way).slice(1);
    this.#ids.set(name, id);
    return name;
  }
}
