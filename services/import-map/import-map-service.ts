import { AddressableService } from '../../src/service/addressable-service.ts';
import type { ContainerContext, Pivot, RequestOutput } from '../../src/service/contract.ts';

/** The import map that leads from specifiers to the other addressable services. */
export class ImportMapService extends AddressableService {
  readonly name = 'import map';

  constructor() {
    super('/import-map/:uid/:mode/:locale');
  }

  toSpecifier(): string {
    return '@quayside/import-map';
  }

  request(specifier: string, _pivot: Pivot, { metadata }: ContainerContext): RequestOutput {
    return {
      type: 'json',
      specifier,
      success: true,
      diagnostics: [],
      resource: { json: metadata.importMap },
    };
  }
}
