import path from 'node:path';
import { pivotFolder } from '../container/pivots.ts';
import type { RunningContainer } from '../container/running-container.ts';
import { nobodyAnswers } from '../diagnostics/app-messages.ts';
import { shortHash } from '../memo/hash.ts';
import { portablePath, urlOf } from '../files/paths.ts';
import { AddressableService } from '../service/addressable-service.ts';
import type { Pivot, RequestOutput } from '../service/contract.ts';
import { compileModule } from './compile-module.ts';
import type { LiveFiles } from './live-files.ts';

export const CLIENT_PATH = '/@quayside/client.js';

/** Answers with one module. It knows only the modules that a page or another module has led to, so no URL names a file. */
export class ModuleService extends AddressableService {
  readonly name = 'modules';
  readonly #container: () => RunningContainer;
  readonly #live: LiveFiles;
  readonly #ids: Map<string, string>;

  /** `ids` has each module's id by its name in URLs. It outlives a restart, since a page may be half loaded. */
  constructor(container: () => RunningContainer, live: LiveFiles, ids: Map<string, string>) {
    super('/@module/:locale/:name+');
    this.#container = container;
    this.#live = live;
    this.#ids = ids;
  }

  urlOf(id: string, pivot: Pivot): string {
    const { config } = this.#container();
    const isFile = path.isAbsolute(id) && !id.includes('\0');
    const name = urlOf(
      '',
      isFile
        ? portablePath(config.projectDir, id).replace(/(?<=^|\/)\.\.(?=\/)/g, '@up')
        : `@virtual/${shortHash(id)}`,
    ).slice(1);
    this.#ids.set(name, id);
    const dimensions = pivotFolder(pivot, { ...config, isLocalized: false }).map((step) => `/${step}`);
    return `${config.server.basePath}${config.server.resourceRoot}${dimensions.join('')}/@module/${pivot['locale']}/${name}`;
  }

  toSpecifier(url: string): string {
    return url.replace(/^.*?\/@module\/[^/]*\//, '');
  }

  async request(specifier: string, asked: Pivot): Promise<RequestOutput> {
    const container = this.#container();
    const id = this.#ids.get(specifier);
    const pivot = container.pivots.find((each) =>
      Object.entries(each).every(([name, value]) => asked[name] === value),
    );
    if (id === undefined || !pivot)
      return {
        type: 'component',
        specifier,
        success: false,
        diagnostics: [nobodyAnswers(`for "${specifier}"`)],
      };

    const { basePath } = container.config.server;
    const links = {
      urlOf: (other: string) => this.urlOf(other, pivot),
      isUrl: (text: string) =>
        text === basePath + CLIENT_PATH || (text.startsWith(`${basePath}/`) && text.includes('/@module/')),
      clientUrl: basePath + CLIENT_PATH,
    };
    const { body, diagnostics } = await this.#live.get(this.urlOf(id, pivot), () =>
      compileModule(id, pivot, container, links),
    );
    return {
      type: 'component',
      specifier,
      success: body !== undefined,
      diagnostics,
      ...(body !== undefined && { resource: { code: body } }),
    };
  }
}
