import type { Provider, Service } from '../../src/service/contract.ts';

const FORM_FACTOR = '@salesforce/client/formFactor';

/** `@salesforce/client/formFactor`. */
export class ClientService implements Service {
  readonly name = 'client';

  valueTypes(): [specifier: string, type: string][] {
    return [[FORM_FACTOR, 'string']];
  }

  provide(specifier: string): Provider | undefined {
    return specifier === FORM_FACTOR ? (pivot) => pivot['formFactor'] ?? 'Large' : undefined;
  }
}
