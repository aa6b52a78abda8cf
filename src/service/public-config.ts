import type { PublicConfig } from './contract.ts';

/** A deeply frozen copy. The user's own objects stay as they are, and so do instances and functions. */
export function freezeConfig(config: PublicConfig): PublicConfig {
  return frozenCopy(config, new Map()) as PublicConfig;
}

function frozenCopy(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [] : {};
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) {
    Object.defineProperty(copy, key, { value: frozenCopy(item, copies), enumerable: true });
  }
  return Object.freeze(copy);
}
