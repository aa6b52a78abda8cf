export const PSEUDO_LOCALE = 'en-XA';

const PLAIN = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const ACCENTED = 'áƀçðéƒĝĥíĵķļɱñóþǫŕšţúṽŵẋýžÁƁÇÐÉƑĜĤÍĴĶĻṀÑÓÞǪŔŠŢÚṼŴẊÝŽ';
// Placeholders, tags, entities and URLs are read by code, so they stay as they are.
const LETTER_OR_CODE = /\{[^}]*\}|<\/?[a-z][^>]*>|&#?\w+;|%[sd]|https?:\/\/\S+|([a-z])/gi;
const GROWTH = 0.4;

/** Accents show what is translatable, padding stands for longer languages, and brackets show clipping. */
export function pseudoLocalize(text: string): string {
  if (text === '') return text;
  const accented = text.replace(LETTER_OR_CODE, (code, letter?: string) =>
    letter ? ACCENTED.charAt(PLAIN.indexOf(letter)) : code,
  );
  return `[${accented}${'·'.repeat(Math.ceil(text.length * GROWTH))}]`;
}
