// Intl cannot parse. So a text is read by finding the date or time that Intl would show as that text,
// which holds for any calendar, digits and day periods, and for whatever data this browser has.
import { digitReader } from './numbers.ts';

interface Parser {
  /** Throws if the text is no date or time. */
  parse: (text: string) => Date;
}

interface ParserOptions {
  pattern: string;
  numberingSystem?: string;
}

/** The numbers and the words of a text, in order. */
type Token = number | string;

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const DAYS_IN_A_LONG_YEAR = 385;

/** Stands in for the base components' `getDateTimeCLDRParser`. */
export function dateTimeParsers(
  locale: string,
  optionsOf: (pattern: string) => Intl.DateTimeFormatOptions,
  original: (options: ParserOptions) => Parser,
): (options: ParserOptions) => Parser {
  return (options) =>
    // They name the digits only to convert ISO texts between time zones.
    options.numberingSystem
      ? original(options)
      : { parse: (text) => parse(text, locale, optionsOf(options.pattern)) };
}

function parse(text: string, locale: string, options: Intl.DateTimeFormatOptions): Date {
  const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' });
  const tokensOf = tokenizer(locale);
  const typed = tokensOf(text);
  const numbers = typed.filter((token) => typeof token === 'number');
  const candidates = options.hour ? timesWith(numbers) : daysAround(numbers, format, tokensOf);
  const shown = candidates.map((time) => ({ time, tokens: tokensOf(format.format(time)) }));
  const fitting = (fits: (token: Token, own: Token | undefined) => boolean): typeof shown =>
    shown.filter(
      ({ tokens }) => tokens.length === typed.length && tokens.every((token, at) => fits(token, typed[at])),
    );

  const exact = fitting((token, own) => token === own);
  // The start of a word will do, such as "Sep" for "Sept", if it leaves no choice.
  const [found, rival] = exact.length > 0 ? exact : fitting(beginsWith);
  if (!found || rival) throw new Error(`Invalid date or time: "${text}"`);
  return options.hour ? localTime(new Date(found.time)) : localDay(new Date(found.time));
}

function beginsWith(token: Token, start: Token | undefined): boolean {
  return typeof token === 'string' && typeof start === 'string' ? token.startsWith(start) : token === start;
}

/** Letter case, padding, spaces and punctuation do not count, so "04:30 P. M." is "4:30 pm". */
function tokenizer(locale: string): (text: string) => Token[] {
  const readDigits = digitReader(locale);
  return (text) =>
    (
      readDigits(text)
        .normalize('NFKC')
        .toLocaleLowerCase(locale)
        .match(/\d+|\D+/g) ?? []
    )
      .map((run) => (/\d/.test(run) ? Number(run) : run.replace(/[^\p{L}\p{M}]/gu, '')))
      .filter((token) => token !== '');
}

/** The typed time, in each half of the day. */
function timesWith([hour = 0, minute = 0, second = 0]: number[]): number[] {
  if (minute > 59 || second > 59) return [];
  return [0, 12].map((half) => Date.UTC(2000, 0, 1, (hour % 12) + half, minute, second));
}

/** Every day that may lie in the typed year of the locale's calendar. */
function daysAround(
  numbers: number[],
  format: Intl.DateTimeFormat,
  tokensOf: (text: string) => Token[],
): number[] {
  const numbersIn = (text: string): number[] => tokensOf(text).filter((token) => typeof token === 'number');
  let guess = Date.UTC(2020, 6, 1);
  const parts = format.formatToParts(guess);
  const yearAt = parts.findIndex(({ type }) => /year/i.test(type));
  const place = numbersIn(
    parts
      .slice(0, yearAt)
      .map(({ value }) => value)
      .join(' '),
  ).length;
  const year = numbers[place];
  if (year === undefined || year > 9999) return [];
  // A lunar year is shorter, so one step may fall short.
  for (let step = 0; step < 4; step++)
    guess += Math.round((year - (numbersIn(format.format(guess))[place] ?? year)) * 365.25) * DAY;
  return Array.from(
    { length: 2 * DAYS_IN_A_LONG_YEAR },
    (_, day) => guess + (day - DAYS_IN_A_LONG_YEAR) * DAY,
  );
}

function localTime(utc: Date): Date {
  return new Date(2000, 0, 1, utc.getUTCHours(), utc.getUTCMinutes(), utc.getUTCSeconds());
}

/** The components read the result both in local time and in UTC. Halfway between the two noons, the day is the same. */
function localDay(utc: Date): Date {
  const noon = new Date(2000, 0, 1, 12);
  noon.setFullYear(utc.getUTCFullYear(), utc.getUTCMonth(), utc.getUTCDate());
  return new Date(noon.getTime() - (noon.getTimezoneOffset() / 2) * MINUTE);
}
