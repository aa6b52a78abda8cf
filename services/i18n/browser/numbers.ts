function symbolOf(locale: string, type: string): string {
  const parts = new Intl.NumberFormat(locale).formatToParts(10_000_000.5);
  return parts.find((part) => part.type === type)?.value ?? '';
}

/** The locale's digits, from zero to nine. */
function digitsOf(locale: string): string[] {
  const format = new Intl.NumberFormat(locale);
  return Array.from({ length: 10 }, (_, digit) => format.format(digit));
}

/** Turns the locale's digits into ASCII ones, and drops the invisible marks that steer the direction of text. */
export function digitReader(locale: string): (text: string) => string {
  const digits = digitsOf(locale);
  return (text) =>
    Array.from(text.replace(/\p{Cf}/gu, ''), (character) =>
      digits.includes(character) ? digits.indexOf(character) : character,
    ).join('');
}

export function digitWriter(locale: string): (text: string) => string {
  const digits = digitsOf(locale);
  return (text) => text.replace(/\d/g, (digit) => digits[Number(digit)] ?? digit);
}

/** The separator that a field shows while it is edited. The field refuses the key of any other than these two. */
export function decimalSeparator(locale: string): string {
  return symbolOf(locale, 'decimal') === ',' ? ',' : '.';
}

export function groupingSeparator(locale: string): string {
  return symbolOf(locale, 'group');
}

/** Finishes a number whose separators the field has dealt with, so that JavaScript can read it. */
export function numberReader(locale: string): (text: string) => string {
  const readDigits = digitReader(locale);
  const [decimal, group] = [symbolOf(locale, 'decimal'), symbolOf(locale, 'group')];
  // Keyboards have a plain space and a plain apostrophe, where a locale may group with finer ones.
  const lookAlikes = [/\s/g, /['’]/g].find((pattern) => group.search(pattern) === 0);
  return (text) => {
    const plain = readDigits(text).replace(decimal, '.').replace('\u2212', '-');
    return lookAlikes ? plain.replace(lookAlikes, '') : plain;
  };
}
