import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { type Diagnostic, DiagnosticError } from '../diagnostics/diagnostic.ts';
import { duplicateKey, syntaxError } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

export type JsonObject = Record<string, unknown>;

/** The parser of JSON with comments, loaded on first use. */
export const jsonc = (): typeof Jsonc => createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Parses JSON that people edit: comments and trailing commas are allowed, and a fault has a place. */
export function parseJson(text: string, filename: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { parseTree, getNodeValue, printParseErrorCode } = jsonc();
    const errors: Jsonc.ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    const [fault] = errors;
    if (tree && !fault) return getNodeValue(tree);
    const reason = fault ? printParseErrorCode(fault.error).replace(/\B[A-Z]/g, ' $&') : 'it is empty';
    const problem = syntaxError(`Invalid JSON: ${reason.toLowerCase()}`);
    throw new DiagnosticError(placed(problem, filename, text, fault?.offset));
  }
}

const KEYS_AND_BRACES = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|\/\/.*|\/\*[^]*?(?:\*\/|$)|[{}]/g;

/** Where the value under these keys starts in a JSON text. */
export function offsetOfValue(text: string, keys: (string | number)[]): number | undefined {
  const tree = jsonc().parseTree(text);
  return tree && jsonc().findNodeAtLocation(tree, keys)?.offset;
}

interface TextFiles {
  probe: (entry: string) => string | undefined;
  peekText: (file: string) => string | undefined;
  nameOf: (file: string) => string;
}

/**
 * Warns of the keys that an object repeats in a JSON file. It runs on every start, so it scans the text instead of
 * loading the parser. An unreadable file gets no warning.
 */
export function duplicateKeysIn(file: string, files: TextFiles): Diagnostic[] {
  const text = (files.probe(file) === 'file' && files.peekText(file)) || '';
  const objects: Set<string>[] = [];
  const found: Diagnostic[] = [];
  for (const { 0: token, 1: literal = '', 2: colon, index } of text.matchAll(KEYS_AND_BRACES)) {
    if (token === '{') objects.push(new Set());
    if (token === '}') objects.pop();
    const key = literal.includes('\\') ? String(jsonc().parse(literal)) : literal.slice(1, -1);
    // In a package.json, this key is the customary way to write comments.
    if (!colon || key === '//') continue;
    if (objects.at(-1)?.has(key)) found.push(placed(duplicateKey(key), files.nameOf(file), text, index));
    objects.at(-1)?.add(key);
  }
  return found;
}

/**
 * A loaded module's default export, or else the module. CommonJS that was compiled from an ES module has it under
 * `default` too.
 */
export function defaultExportOf(loaded: unknown): unknown {
  return isObject(loaded) && 'default' in loaded ? loaded['default'] : loaded;
}

const NEEDS_CARE = /[<\u2028\u2029]|"__proto__"/;

/** An expression with the value of this JSON text. In a plain literal, `__proto__` would set the prototype. */
export function jsonExpression(json: string): string {
  if (!NEEDS_CARE.test(json)) return json;
  const expression = json.includes('"__proto__"') ? `JSON.parse(${JSON.stringify(json)})` : json;
  // Escape the characters that could end a line or an inline `<script>`. That is safe, since JSON has them only
  // inside strings.
  return expression.replace(
    /[<\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Objects are merged key by key. Anything else, a list too, is replaced. */
export function layOver(under: unknown, over: unknown): unknown {
  // The objects of a JSON file with comments have no prototype.
  if (
    !isObject(under) ||
    !isObject(over) ||
    (Object.getPrototypeOf(over) ?? Object.prototype) !== Object.prototype
  )
    return over ?? under;
  const keys = new Set([...Object.keys(under), ...Object.keys(over)]);
  const own = (object: JsonObject, key: string): unknown =>
    Object.hasOwn(object, key) ? object[key] : undefined;
  return Object.fromEntries([...keys].map((key) => [key, layOver(own(under, key), own(over, key))]));
}
