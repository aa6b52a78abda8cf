// A compiler that rewrites class fields, or refuses private methods, does so in every class. To keep it from some
// members, they go through it in the form of ordinary methods, and get their own form back afterwards.
import MagicString from 'magic-string';
import type { Class, MethodDefinition, Node, Program, PropertyDefinition } from 'oxc-parser';
import { literalText, offsetsOf, parseScript, visitAround } from './parse.ts';

export class Mask {
  readonly edited: MagicString;
  /** It starts each name that the mask brings in, and is not in the source. */
  readonly #mark: string;

  constructor(source: string) {
    this.edited = new MagicString(source);
    let mark = '__masked_';
    while (source.includes(mark)) mark += '$';
    this.#mark = mark;
  }

  /** `a = 1` becomes `a(mark) { return (1); }`. Its decorators stay, and its types and modifiers go. */
  field(field: PropertyDefinition): void {
    const { key, value, computed, decorators } = field;
    const start = decorators.at(-1)?.end ?? field.start;
    this.#put(
      start,
      key.start,
      `${start > field.start ? ' ' : ''}${field.static ? 'static ' : ''}${computed ? '[(' : ''}`,
    );
    const opening = `${computed ? ')]' : ''}(${this.#mark}field) {`;
    if (!value) return this.#put(key.end, field.end, `${opening}}`);
    this.#put(key.end, value.start, `${opening} return (`);
    this.#put(value.end, field.end, '); }');
  }

  /** A private field whose value is to be assigned in turn with the public ones. Only its declaration is masked. */
  assignedPrivateField({ key }: PropertyDefinition): void {
    const name = this.#privateName(key);
    this.edited.prependRight(key.start, `;${name}(${this.#mark}field) {} ["`).appendLeft(key.end, '"]');
  }

  staticBlock({ start }: Node): void {
    this.edited.appendLeft(start + 'static'.length, ` ${this.#mark}(${this.#mark}block)`);
  }

  /** Every private name of the script becomes a public one. */
  privateNames(program: Program): void {
    visitAround(program, offsetsOf(/#/g, this.edited.original), (node) => {
      // Minified code may have no space before the `#`.
      const space = /[\w$]/.test(this.edited.original[node.start - 1] ?? '') ? ' ' : '';
      if (node.type === 'PrivateIdentifier')
        this.edited.update(node.start, node.end, space + this.#privateName(node));
      return false;
    });
  }

  /** Gives the masked members in a compiler's output their own form. */
  remove(code: string): MagicString {
    const edited = new MagicString(code);
    const prefix = `${this.#mark}private_`;
    const privateIn = (text: string | undefined): string | undefined =>
      text?.startsWith(prefix) ? `#${text.slice(prefix.length)}` : undefined;
    const offsets = offsetsOf(new RegExp(this.#mark.replaceAll('$', '\\$'), 'g'), code);

    visitAround(parseScript(code).program, offsets, (node) => {
      if (node.type === 'MethodDefinition') this.#restore(node, edited);
      const name = privateIn(node.type === 'Identifier' ? node.name : undefined);
      if (name) edited.update(node.start, node.end, name);
      const member =
        node.type === 'MemberExpression' && node.computed && privateIn(literalText(node.property));
      if (member) edited.update(node.object.end, node.end, `.${member}`);
      return false;
    });
    return edited;
  }

  #restore({ key, value: { params, body, start }, end }: MethodDefinition, edited: MagicString): void {
    const kind = params[0]?.type === 'Identifier' ? params[0].name : undefined;
    if (!body) return;
    if (kind === `${this.#mark}block`) edited.update(key.start, body.start, '');
    if (kind !== `${this.#mark}field`) return;

    const [first] = body.body;
    const value = first?.type === 'ReturnStatement' && body.body.length === 1 && first.argument;
    if (!first) edited.update(start, end, ';');
    else if (value) edited.update(start, value.start, ' = (').update(value.end, end, ');');
    // The compiler has put variables of its own before the value.
    else edited.update(start, body.start, ' = (() => ').appendLeft(end, ')();');
  }

  #privateName(key: Node): string {
    return `${this.#mark}private_${'name' in key ? String(key.name) : ''}`;
  }

  #put(start: number, end: number, text: string): void {
    if (start < end) this.edited.update(start, end, text);
    else this.edited.appendLeft(start, text);
  }
}

export function hasPrivateMembers({ body }: Class): boolean {
  return body.body.some((member) => 'key' in member && member.key.type === 'PrivateIdentifier');
}
