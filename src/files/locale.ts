/** One spelling for a locale: `en_US`, `en-us` and `en-US` all give `en-US`. Nothing, if it is no locale. */
export function canonicalLocale(spelling: string): string | undefined {
  if (!/^[a-z]{2,3}(?:[-_][a-z\d]{1,8})*$/i.test(spelling)) return undefined;
  try {
    return Intl.getCanonicalLocales(spelling.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

/** A locale and its wider forms, nearest first: `zh-TW`, `zh-Hant`, `zh`. */
export function localeChain(spelling: string): string[] {
  const canonical = canonicalLocale(spelling);
  const parts = (canonical ?? spelling).split('-');
  const chain = parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'));
  const [language = ''] = parts;
  // A region may imply another script than its language's usual one.
  const script = canonical && parts.length > 1 ? scriptOf(canonical) : undefined;
  return script && script !== scriptOf(language)
    ? [...new Set(chain.toSpliced(-1, 0, `${language}-${script}`))]
    : chain;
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
