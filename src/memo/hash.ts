import { createHash, hash } from 'node:crypto';

const LONGEST_JOINED = 1_000;

/** A digest of the parts that is short enough for a name. */
export function shortHash(...parts: (string | Uint8Array)[]): string {
  // For short texts, making a hash object costs more than the hashing.
  if (parts.every((part) => typeof part === 'string' && part.length < LONGEST_JOINED))
    return hash('sha256', parts.map((part) => `${part.length}:${String(part)}`).join('')).slice(0, 12);
  const whole = createHash('sha256');
  for (const part of parts) whole.update(`${part.length}:`).update(part);
  return whole.digest('hex').slice(0, 12);
}
