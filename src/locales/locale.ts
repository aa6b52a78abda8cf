import { parentLocale } from './parent-locales.ts';

/** One spelling for a locale: `en_US`, `en-us` and `en-US` all give `en-US`. Nothing, if it is no locale. */
export function canonicalLocale(spelling: string): string | undefined {
  if (!/^[a-z]{2,3}(?:[-_][a-z\d]{1,8})*$/i.test(spelling)) return undefined;
  try {
    return Intl.getCanonicalLocales(spelling.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

/**
 * A locale and those that it inherits from, nearest first: `es-MX`, `es-419`, `es`. Each comes with and
 * without its script, where both spellings mean the same.
 */
export function localeChain(spelling: string): string[] {
  const canonical = canonicalLocale(spelling);
  if (!canonical) return truncations(spelling);
  const { language, script: written, region } = new Intl.Locale(canonical);
  const script = scriptOf(canonical);
  const scripted = `${language}-${script}`;
  const isUsualScript = script === scriptOf(language);
  const inRegion = (place: string | undefined): string[] => {
    if (!place || !script) return place ? [`${language}-${place}`] : [];
    const [short, long] = [`${language}-${place}`, `${scripted}-${place}`];
    return scriptOf(short) === script ? [short, long] : [long];
  };
  const withParents = (names: string[]): string[] => {
    const parent = names.map(parentLocale).find(Boolean);
    return parent ? [...names, ...withParents(inRegion(new Intl.Locale(parent).region))] : names;
  };

  const own = truncations(canonical).filter((name) => name !== language && name !== scripted);
  // `zh-TW` is a common name for `zh-Hant`, and `zh-CN` for `zh-Hans`.
  const home = written || !isUsualScript ? inRegion(new Intl.Locale(scripted).maximize().region) : [];
  // CLDR does not fall back from an unusual script, such as `sr-Latn`, to the bare language. This does, because the
  // same language in another script is more useful than another language.
  const wide = isUsualScript ? [scripted, language, ...home] : [scripted, ...home, language];
  const foreign = parentLocale(scripted) ?? parentLocale(language);
  return [
    ...new Set([
      canonical,
      ...own,
      ...withParents(inRegion(region)),
      ...(script ? wide : [language]),
      ...(foreign ? localeChain(foreign) : []),
    ]),
  ];
}

function truncations(locale: string): string[] {
  const parts = locale.split('-');
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'));
}

export function languageOf(spelling: string): string {
  return (canonicalLocale(spelling) ?? spelling).replace(/-.*/, '');
}

/**
 * The locales that a bare language usually means, for each language in the chain: `de-DE` for `de`, and `nb` for
 * `no`.
 */
export function usualForms(spelling: string): string[] {
  const canonical = canonicalLocale(spelling);
  if (!canonical) return [];
  const languages = localeChain(canonical).filter((name) => !name.includes('-'));
  return [...languages, ...(languages.includes('no') ? ['nb'] : [])]
    .filter((language) => scriptOf(language) === scriptOf(canonical))
    .flatMap((language) => {
      const { region } = new Intl.Locale(language).maximize();
      return region ? [language, `${language}-${region}`] : [language];
    });
}

/** The available locale that best fits a reader's preferred locales, which come best first. All are canonical. */
export function nearestLocale(wishes: string[], available: string[]): string | undefined {
  // A pseudo-locale is chosen only when it is asked for by name, never as a fallback.
  const real = available.filter((locale) => !/-X[AB]$/.test(locale));
  const chains = real.map((locale) => ({ locale, chain: localeChain(locale) }));
  for (const wish of wishes) {
    const chain = localeChain(wish);
    const usual = usualForms(wish);
    const isReadable = (locale: string): boolean => scriptOf(locale) === scriptOf(wish);
    // Other regions of the language, ordered by the nearest ancestor that they share with the preferred locale.
    const relatives = chain.flatMap((wider) =>
      chains
        .filter((other) => other.chain.includes(wider) && isReadable(other.locale))
        .map(({ locale }) => locale)
        .toSorted((a, b) => Number(usual.includes(b)) - Number(usual.includes(a))),
    );
    const found = [...chain.filter(isReadable), ...relatives, ...chain].find((locale) =>
      available.includes(locale),
    );
    if (found) return found;
  }
  // The same language in another script is the last resort.
  return wishes.flatMap((wish) => real.filter((locale) => languageOf(locale) === languageOf(wish)))[0];
}

function scriptOf(locale: string): string {
  return new Intl.Locale(locale).maximize().script ?? '';
}

// Direction belongs to the script, not the language: `az` runs left to right, and `az-Arab` does not.
const RIGHT_TO_LEFT_SCRIPTS = new Set([
  'Adlm',
  'Arab',
  'Aran',
  'Hebr',
  'Mand',
  'Nkoo',
  'Rohg',
  'Samr',
  'Syrc',
  'Thaa',
]);

export function directionOf(locale: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT_SCRIPTS.has(scriptOf(canonicalLocale(locale) ?? 'en')) ? 'rtl' : 'ltr';
}
