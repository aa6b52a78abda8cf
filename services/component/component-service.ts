import { nobodyAnswers } from '../../src/diagnostics/app-messages.ts';
import { AddressableService } from '../../src/service/addressable-service.ts';
import type { ContainerContext, Pivot, RequestOutput } from '../../src/service/contract.ts';

const ROOT = '/component/:uid/:mode/:locale/';
const ENGINE = ['lwc', '@lwc/synthetic-shadow'];
const PLATFORM = '@salesforce/';

/** Compiles a module of the project on request. */
export class ComponentService extends AddressableService {
  readonly name = 'component';
  readonly #knownSpecifiers: () => string[];

  constructor(knownSpecifiers: () => string[]) {
    super(`${ROOT}:specifier+`);
    this.#knownSpecifiers = knownSpecifiers;
  }

  get mappings(): Record<string, string> {
    const keys = [
      ...ENGINE,
      PLATFORM,
      ...this.#knownSpecifiers().map((specifier) => specifier.replace(/[^/]*$/, '') || specifier),
    ];
    return Object.fromEntries(keys.map((key) => [key, ROOT + key]));
  }

  toSpecifier(url: string): string {
    return decodeURIComponent(this.parseUrl(url)?.['specifier'] ?? '');
  }

  async request(specifier: string, _pivot: Pivot, context: ContainerContext): Promise<RequestOutput> {
    // `compile` would also take a path, and a URL must not reach files that are no modules.
    const isPlatform = specifier.startsWith(PLATFORM) && !/\.\.|\\/.test(specifier);
    if (isPlatform || ENGINE.includes(specifier) || this.#knownSpecifiers().includes(specifier))
      return context.compile(specifier);
    return {
      type: 'component',
      specifier,
      success: false,
      diagnostics: [nobodyAnswers(`for "${specifier}", which is no module of the project`)],
    };
  }
}
