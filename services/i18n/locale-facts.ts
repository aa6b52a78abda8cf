import { directionOf } from '../../src/locales/locale.ts';
import type { JsonValue } from '../../src/service/contract.ts';
import { datePattern, numberPattern } from './patterns.ts';

interface WeekInfo {
  weekInfo?: { firstDay: number };
  getWeekInfo?: () => { firstDay: number };
}

/** The values under `@salesforce/i18n/`, each worked out when it is asked for. */
export function localeFacts(locale: string, currency: string): Map<string, () => JsonValue> {
  const money = { style: 'currency', currency } as const;
  const symbol = (type: string, value: number, options?: Intl.NumberFormatOptions) => (): string =>
    new Intl.NumberFormat(locale, options).formatToParts(value).find((part) => part.type === type)?.value ??
    '';
  const date = (options: Intl.DateTimeFormatOptions) => (): string => datePattern(locale, options);
  const shortDate = { year: 'numeric', month: 'numeric', day: 'numeric' } as const;
  const shortTime = { hour: 'numeric', minute: '2-digit' } as const;

  return new Map(
    Object.entries({
      lang: () => locale,
      locale: () => locale,
      dir: () => directionOf(locale),
      currency: () => currency,
      firstDayOfWeek: () => firstDayOfWeek(locale),
      // The date patterns are Gregorian in every locale.
      defaultCalendar: () => 'gregorian',
      defaultNumberingSystem: () => new Intl.NumberFormat(locale).resolvedOptions().numberingSystem,
      showJapaneseCalendar: () => false,
      isEasternNameStyle: () => /^(?:zh|ja|ko|hu|vi)\b/.test(locale),
      'dateTime.shortDateFormat': date(shortDate),
      'dateTime.mediumDateFormat': date({ dateStyle: 'medium' }),
      'dateTime.longDateFormat': date({ dateStyle: 'long' }),
      'dateTime.shortTimeFormat': date({ timeStyle: 'short' }),
      'dateTime.mediumTimeFormat': date({ timeStyle: 'medium' }),
      'dateTime.longTimeFormat': date({ timeStyle: 'long' }),
      'dateTime.shortDateTimeFormat': date({ ...shortDate, ...shortTime }),
      'dateTime.mediumDateTimeFormat': date({ dateStyle: 'medium', timeStyle: 'medium' }),
      'dateTime.longDateTimeFormat': date({ dateStyle: 'long', timeStyle: 'medium' }),
      'number.numberFormat': () => numberPattern(locale, {}),
      'number.percentFormat': () => numberPattern(locale, { style: 'percent' }),
      'number.currencyFormat': () => numberPattern(locale, money),
      'number.currencySymbol': symbol('currency', 1, money),
      'number.decimalSeparator': symbol('decimal', 1.5),
      'number.groupingSeparator': symbol('group', 1e7),
      'number.percentSign': symbol('percentSign', 1, { style: 'percent' }),
      'number.plusSign': symbol('plusSign', 1, { signDisplay: 'always' }),
      'number.minusSign': symbol('minusSign', -1),
      'number.exponentialSign': symbol('exponentSeparator', 1, { notation: 'scientific' }),
      'number.infinity': symbol('infinity', Infinity),
      'number.nan': symbol('nan', Number.NaN),
      // Intl has no way to ask for these two.
      'number.perMilleSign': () => '‰',
      'number.superscriptingExponentSign': () => '×',
    }),
  );
}

/** Salesforce counts from Sunday as 1, and Intl from Monday. */
function firstDayOfWeek(locale: string): number {
  const intl = new Intl.Locale(locale) as WeekInfo;
  return (((intl.getWeekInfo?.() ?? intl.weekInfo)?.firstDay ?? 7) % 7) + 1;
}
