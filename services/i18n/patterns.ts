// Intl formats values but keeps its patterns to itself. These read a pattern back from a formatted sample.

// Each field has one digit, so that padding shows, and the hour is in the afternoon, so that the clock does.
const SAMPLE = new Date(Date.UTC(2033, 1, 3, 16, 5, 6));
const MORNING = new Date(Date.UTC(2033, 1, 3, 4, 5, 6));

/** A Unicode date pattern, such as `d 'de' MMMM 'de' yyyy`. */
export function datePattern(locale: string, options: Intl.DateTimeFormatOptions): string {
  const format = new Intl.DateTimeFormat(locale, {
    ...options,
    timeZone: 'UTC',
    calendar: 'gregory',
    numberingSystem: 'latn',
  });
  const afternoon = format.formatToParts(SAMPLE);
  const isDayClock = afternoon.some(({ type, value }) => type === 'hour' && value === '16');
  const fieldOf = ({ type, value }: Intl.DateTimeFormatPart): string => {
    const digits = /^\d+$/.test(value) ? value.length : undefined;
    switch (type) {
      case 'year':
        return 'yyyy';
      case 'month':
        return 'M'.repeat(digits ?? (options.dateStyle === 'long' ? 4 : 3));
      case 'day':
        return 'd'.repeat(digits ?? 1);
      case 'hour':
        return (isDayClock ? 'H' : 'h').repeat(digits ?? 1);
      case 'minute':
        return 'mm';
      case 'second':
        return 'ss';
      case 'dayPeriod':
        return 'a';
      case 'timeZoneName':
        return 'z';
      case 'era':
        return 'G';
      default:
        // Date inputs parse with these patterns, and nobody types a narrow space.
        return value
          .replaceAll("'", "''")
          .replace(/[A-Za-z]+/g, "'$&'")
          .replace(/[\u202F\u00A0]/g, ' ');
    }
  };
  return format.formatToParts(MORNING).map(fieldOf).join('');
}

/** A Unicode number pattern, such as `#,##0.00 ¤`. */
export function numberPattern(locale: string, options: Intl.NumberFormatOptions): string {
  const format = new Intl.NumberFormat(locale, { ...options, numberingSystem: 'latn' });
  const { minimumFractionDigits: least = 0, maximumFractionDigits: most = 0 } = format.resolvedOptions();
  const parts = format.formatToParts(1_234_567_890);
  const [last = 3, second = last] = parts
    .filter(({ type }) => type === 'integer')
    .map(({ value }) => value.length)
    .toReversed();
  const integer = `#,${second === last ? '' : `${'#'.repeat(second)},`}${'#'.repeat(last - 1)}0`;
  const digits = integer + (most > 0 ? `.${'0'.repeat(least).padEnd(most, '#')}` : '');
  const signs: Record<string, string> = { currency: '¤', percentSign: '%' };
  const first = parts.findIndex(({ type }) => type === 'integer');
  return parts
    .map(({ type, value }, index) =>
      index === first ? digits : type === 'literal' ? value : (signs[type] ?? ''),
    )
    .join('');
}
