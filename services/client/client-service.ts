import type { Provider, Service } from '../../src/service/contract.ts';

/** `@salesforce/client/formFactor`. */
export class ClientService implements Service {
  readonly name = 'client';

  provide(specifier: string): Provider | undefined {
    return specifier === '@salesforce/client/formFactor'
      ? (pivot) => pivot['formFactor'] ?? 'Large'
      : undefined;
  }
}
