export const PSEUDO_LOCALE = 'en-XA';

const PLAIN = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const ACCENTED = 'áƀçðéƒĝĥíĵķļɱñóþǫŕšţúṽŵẋýžÁƁÇÐÉƑĜĤÍĴĶĻṀÑÓÞǪŔŠŢÚṼŴẊÝŽ';
const GROWTH = 0.4;

// Tags, entities, printf's placeholders and URLs are read by code, so they stay as they are.
const CODE = /<\/?[a-z][^<>]*>|&#?\w+;|%(?:\d+\$)?[sd]|https?:\/\/(?:[^\s{}<']|\{\w+\})+/iy;
const LETTER_OR_CODE = new RegExp(String.raw`\{[^{}]*\}|${CODE.source}|([a-z])`, 'gi');

// ICU MessageFormat. An apostrophe quotes only before a character that has a meaning, and two are a plain one.
const QUOTED = /''|'[{}<>](?:''|[^'])*'?/y;
const QUOTED_IN_PLURAL = /''|'[{}<>#](?:''|[^'])*'?/y;
const CHOICE_START = /\{\s*[^\s{},]+\s*,\s*(plural|selectordinal|select)\s*,/y;
const BRANCH_START = /[^{}]*\{/y;
const CHOICE_END = /\s*\}/y;
const IN_ARGUMENT = /'[^']*'|[^]/y;

/** A part of a message, and the length of the longest text that it can show. */
interface Piece {
  text: string;
  length: number;
}

/** Accents show what is translatable, padding stands for longer languages, and brackets show clipping. */
export function pseudoLocalize(source: string): string {
  if (source === '') return source;
  const { text, length } = new MessageReader(source).message();
  return `[${text}${'·'.repeat(Math.ceil(length * GROWTH))}]`;
}

function accented(text: string): string {
  return text.replace(LETTER_OR_CODE, (code, letter?: string) =>
    letter ? ACCENTED.charAt(PLAIN.indexOf(letter)) : code,
  );
}

/** Reads a label as an ICU message, and accents its visible text. A label need not be one, so nothing is a fault. */
class MessageReader {
  readonly #source: string;
  #at = 0;

  constructor(source: string) {
    this.#source = source;
  }

  /** The whole label, or one branch of a choice of this kind. */
  message(choice?: string): Piece {
    const whole = { text: '', length: 0 };
    while (this.#at < this.#source.length && !(choice && this.#source[this.#at] === '}')) {
      const { text, length } = this.#source[this.#at] === '{' ? this.#argument() : this.#text(choice);
      whole.text += text;
      whole.length += length;
    }
    return whole;
  }

  #text(choice: string | undefined): Piece {
    const quoted = choice && choice !== 'select' ? QUOTED_IN_PLURAL : QUOTED;
    const text = this.#take(quoted)?.[0] ?? this.#take(CODE)?.[0] ?? this.#source.charAt(this.#at++);
    return { text: accented(text), length: text.length };
  }

  #argument(): Piece {
    const [start, kind] = this.#take(CHOICE_START) ?? [];
    if (start === undefined) return this.#placeholder();
    const choice = { text: start, length: 0 };
    for (let selector = this.#take(BRANCH_START); selector; selector = this.#take(BRANCH_START)) {
      const { text, length } = this.message(kind);
      choice.text += selector[0] + text + (this.#take(CHOICE_END)?.[0] ?? '');
      choice.length = Math.max(choice.length, length);
    }
    choice.text += this.#take(CHOICE_END)?.[0] ?? '';
    return choice;
  }

  /** Such as `{0}`, `{{name}}` or `{day, date, ::yMMMd}`. A brace that nothing closes is text. */
  #placeholder(): Piece {
    const start = this.#at;
    let depth = 0;
    do {
      const [token] = this.#take(IN_ARGUMENT) ?? [];
      if (token === undefined) {
        this.#at = start + 1;
        break;
      }
      depth += Number(token === '{') - Number(token === '}');
    } while (depth > 0);
    return { text: this.#source.slice(start, this.#at), length: this.#at - start };
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#source);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }
}
