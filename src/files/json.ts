import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { type Diagnostic, DiagnosticError } from '../diagnostics/diagnostic.ts';
import { duplicateKey, syntaxError } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Parses JSON that people edit: comments and trailing commas are allowed, and a fault has a place. */
export function parseJson(text: string, filename: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const jsonc = createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;
    const errors: Jsonc.ParseError[] = [];
    const tree = jsonc.parseTree(text, errors, { allowTrailingComma: true });
    const [fault] = errors;
    if (tree && !fault) return jsonc.getNodeValue(tree);
    const reason = fault ? jsonc.printParseErrorCode(fault.error).replace(/\B[A-Z]/g, ' $&') : 'it is empty';
    const problem = syntaxError(`Invalid JSON: ${reason.toLowerCase()}`);
    throw new DiagnosticError(placed(problem, filename, text, fault?.offset));
  }
}

export function duplicateKeys(text: string, filename: string): Diagnostic[] {
  const objects: Set<string>[] = [];
  const found: Diagnostic[] = [];
  (createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc).visit(text, {
    onObjectBegin: () => void objects.push(new Set()),
    onObjectEnd: () => void objects.pop(),
    onObjectProperty(key, offset) {
      if (objects.at(-1)?.has(key)) found.push(placed(duplicateKey(key), filename, text, offset));
      objects.at(-1)?.add(key);
    },
  });
  return found;
}

/** An expression with the value of this JSON text. In a plain literal, `__proto__` would set the prototype. */
export function jsonExpression(json: string): string {
  const expression = json.includes('"__proto__"') ? `JSON.parse(${JSON.stringify(json)})` : json;
  // These characters end a line or an inline script, and JSON has them only inside strings.
  return expression.replace(
    /[<\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Objects are merged key by key. Anything else, a list too, is replaced. */
export function layOver(under: unknown, over: unknown): unknown {
  if (!isObject(under) || !isObject(over) || Object.getPrototypeOf(over) !== Object.prototype)
    return over ?? under;
  const keys = new Set([...Object.keys(under), ...Object.keys(over)]);
  const own = (object: JsonObject, key: string): unknown =>
    Object.hasOwn(object, key) ? object[key] : undefined;
  return Object.fromEntries([...keys].map((key) => [key, layOver(own(under, key), own(over, key))]));
}
