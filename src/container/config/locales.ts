import path from 'node:path';
import { doubtfulLocale, notSupported } from '../../diagnostics/app-messages.ts';
import { placed } from '../../diagnostics/place.ts';
import type { Report } from '../../diagnostics/report.ts';
import { canonicalLocale, languageOf } from '../../locales/locale.ts';
import type { Config } from './config-types.ts';

export interface LabelFile {
  file: string;
  /**
   * The locale as the file's name spells it. Salesforce's own label file has none, since it holds the untranslated
   * texts.
   */
  locale: string | undefined;
}

export function labelFilesAmong(
  candidates: string[],
  { locales = [], defaultLocale }: Config,
  report: Report,
): LabelFile[] {
  return [...new Set(candidates)].flatMap((file): LabelFile[] => {
    if (file.endsWith('.labels-meta.xml')) return [{ file, locale: undefined }];
    const [, locale] = /^(.*)\.(?:json|translation-meta\.xml)$/.exec(path.basename(file)) ?? [];
    if (locale === undefined) return [];
    const canonical = canonicalLocale(locale);
    if (canonical) {
      // Any two or three letters are a valid locale, so a name such as `app.json` would pass for one without this
      // check.
      const isMeant =
        [...locales, defaultLocale ?? ''].map(canonicalLocale).includes(canonical) ||
        Intl.PluralRules.supportedLocalesOf(canonical).length > 0;
      if (!isMeant) report.add(placed(doubtfulLocale(locale), file));
      return [{ file, locale }];
    }
    report.add(
      placed(
        notSupported(
          'A label file that is not named after a locale',
          'It is not read. Name it like en.json or pt-BR.json.',
        ),
        file,
      ),
    );
    return [];
  });
}

/** The locales to build, the default one first, and the locale that labels finally fall back to. */
export function chooseLocales(
  { locales: given, defaultLocale: givenDefault }: Config,
  labelFiles: LabelFile[],
): { locales: string[]; defaultLocale: string; isLocalized: boolean } {
  const translated = labelFiles.flatMap(({ locale }) => locale ?? []);
  const hasSourceTexts = labelFiles.some(({ locale }) => locale === undefined);
  const english = (names: readonly string[]): string | undefined =>
    names.find((name) => canonicalLocale(name) === 'en') ??
    names.find((name) => languageOf(name) === 'en' && canonicalLocale(name) !== 'en-XA');
  // Building only some of the locales must not change the locale that labels fall back to.
  const defaultLocale =
    givenDefault ??
    english(given ?? []) ??
    english(translated) ??
    (hasSourceTexts ? 'en' : (given?.[0] ?? translated[0] ?? 'en'));

  const spellings = new Map(
    (given ?? [defaultLocale, ...translated]).toReversed().map((name) => [canonicalLocale(name), name]),
  );
  const all = [
    ...new Set(
      (given ?? [defaultLocale, ...translated]).map((name) => spellings.get(canonicalLocale(name)) ?? name),
    ),
  ];
  const first = spellings.get(canonicalLocale(defaultLocale));
  return {
    locales: first ? [first, ...all.filter((name) => name !== first)] : all,
    defaultLocale,
    isLocalized: given !== undefined || labelFiles.length > 0,
  };
}
