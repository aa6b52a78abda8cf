import type { Plugin } from 'rollup';
import { canonicalLocale } from '../../src/locales/locale.ts';
import { remember } from '../../src/memo/remember.ts';
import type { Provider, Service } from '../../src/service/contract.ts';
import { baseFields } from './base-fields.ts';
import { localeFacts } from './locale-facts.ts';

const PREFIX = '@salesforce/i18n/';
const TIME_ZONE = `${PREFIX}timeZone`;

/** `@salesforce/i18n/*`, from `Intl`. */
export class I18nService implements Service {
  readonly name = 'i18n';
  readonly pivots = [];
  readonly cacheKey = 'constant';
  readonly #timeZone: string | undefined;
  readonly #factsOf: (locale: string) => ReturnType<typeof localeFacts>;

  constructor({ currency, timeZone }: { currency: string; timeZone: string | undefined }) {
    this.#timeZone = timeZone;
    this.#factsOf = remember((locale: string) => localeFacts(canonicalLocale(locale) ?? 'en', currency));
  }

  provide(specifier: string): Provider | undefined {
    const timeZone = this.#timeZone;
    if (specifier === TIME_ZONE && timeZone) return () => timeZone;
    const name = specifier.slice(PREFIX.length);
    if (!specifier.startsWith(PREFIX) || !this.#factsOf('en').has(name)) return undefined;
    return ({ locale = 'en' }) => this.#factsOf(locale).get(name)?.() ?? null;
  }

  valueTypes(): [specifier: string, type: string][] {
    const facts = [...this.#factsOf('en')].map(([name, value]): [string, string] => [
      PREFIX + name,
      typeof value(),
    ]);
    return [...facts, [TIME_ZONE, 'string']];
  }

  getPlugin(): Plugin[] {
    return this.#timeZone ? [baseFields()] : [baseFields(), readersTimeZone()];
  }
}

/** The time zone is the reader's, so it is code that runs in the browser, not a value from the build. */
function readersTimeZone(): Plugin {
  return {
    name: 'time-zone',
    resolveId: { filter: { id: new RegExp(`^${TIME_ZONE}$`) }, handler: () => `\0${TIME_ZONE}` },
    load: {
      filter: { id: new RegExp(`^\0${TIME_ZONE}$`) },
      handler: () => 'export default new Intl.DateTimeFormat().resolvedOptions().timeZone;',
    },
  };
}
