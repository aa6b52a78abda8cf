// The arguments and results of hooks, as data that can be stored and compared.
import { hash } from 'node:crypto';
import { isObject } from '../../../text/json.ts';

/** An object is stored as its fields that are plain data, and the names of the others, which are withheld. */
export type StoredArgument = string | null | [fields: Record<string, unknown>, withheld: string[]];

const DEEPEST_DATA = 200;
// Rolldown gives the fields of a chunk and of the output options through getters.
const CHEAP_GETTERS = new Set([
  'type',
  'name',
  'fileName',
  'isEntry',
  'isDynamicEntry',
  'facadeModuleId',
  'moduleIds',
  'imports',
  'dynamicImports',
  'exports',
  'format',
  'sourcemap',
]);
const MAP_FIELDS = ['sources', 'sourcesContent', 'sourceRoot', 'names', 'mappings', 'x_google_ignoreList'];

/** Whether JSON holds all of a value. */
export function isData(value: unknown, depth = 0): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object') return ['string', 'boolean', 'undefined'].includes(typeof value);
  if (value === null) return true;
  if (depth > DEEPEST_DATA) return false;
  if (Array.isArray(value)) return value.every((item) => isData(item, depth + 1));
  return isPlain(value) && Object.keys(value).every((key) => holdsData(value, key, depth + 1));
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** A getter is not called, since it may be costly. */
function holdsData(owner: object, key: string, depth: number): boolean {
  const property = Object.getOwnPropertyDescriptor(owner, key);
  return property !== undefined && 'value' in property && isData(property.value, depth);
}

export function storeArgument(value: unknown): StoredArgument {
  if (typeof value === 'string') return value;
  if (!isObject(value)) return null;
  const keys = keysOf(value);
  const isStored = (key: string): boolean =>
    CHEAP_GETTERS.has(key) ? isData(value[key]) : holdsData(value, key, 0);
  const withheld = keys.filter((key) => !isStored(key));
  return [copyOf(fieldsOf(value, withheld)), withheld];
}

function keysOf(value: object): string[] {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const own = Object.getOwnPropertyNames(value);
  return prototype === null || prototype === Object.prototype
    ? own
    : [...new Set([...own, ...keysOf(prototype)])];
}

function fieldsOf(value: Record<string, unknown>, withheld: string[]): Record<string, unknown> {
  const keys = keysOf(value).filter((key) => !withheld.includes(key));
  return Object.fromEntries(keys.map((key) => [key, value[key]]));
}

/** `refuse` is called if the plugin reads a field that was withheld. */
export function restoreArgument(stored: StoredArgument, refuse: (field: string) => never): unknown {
  if (!Array.isArray(stored)) return stored ?? undefined;
  const [fields, withheld] = stored;
  const value = copyOf(fields);
  for (const key of withheld) Object.defineProperty(value, key, { enumerable: true, get: () => refuse(key) });
  return value;
}

/** Whether a hook has changed the fields of an argument, which the plugins after it would see. */
export function isEdited(stored: StoredArgument, value: unknown): boolean {
  if (!Array.isArray(stored) || !isObject(value)) return false;
  const [fields, withheld] = stored;
  const now = fieldsOf(value, withheld);
  return !isData(now) || JSON.stringify(now) !== JSON.stringify(fields);
}

export function copyOf<Value>(data: Value): Value {
  return data === undefined ? data : (JSON.parse(JSON.stringify(data)) as Value);
}

/** Nothing, if the value holds something that cannot be compared, such as a function. */
export function digestOf(value: unknown): string | undefined {
  function comparable(this: Record<string, unknown>, key: string): unknown {
    const item = this[key];
    if (item instanceof Uint8Array) return { bytes: hash('sha256', item, 'base64') };
    if (item instanceof Error) return { ...item, message: item.message };
    const isOpaque =
      typeof item === 'object' ? item && !Array.isArray(item) && !isPlain(item) : !isData(item);
    if (isOpaque) throw new TypeError('It is not plain data');
    return item;
  }
  try {
    return hash('sha256', JSON.stringify([value], comparable), 'base64');
  } catch {
    return undefined;
  }
}

/**
 * Empty for no result. Code that equals `source`, the text of the module's file, counts as "the file's text", so the
 * digest stays the same when a file that the plugin only passes on is edited.
 */
export function digestOfResult(result: unknown, source: string | undefined): string | undefined {
  if (result === null || result === undefined) return '';
  if (!isObject(result)) return digestOf(result === source ? { isSource: true } : [result]);
  const { code, map } = result;
  return digestOf({
    ...result,
    code: code !== undefined && code === source ? true : code,
    map: isObject(map) ? MAP_FIELDS.map((field) => map[field]) : map,
  });
}
