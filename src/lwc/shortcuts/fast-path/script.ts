import type MagicString from 'magic-string';
import type { Program } from 'oxc-parser';

/** The parts of the project's `@lwc/shared` that decide what the official compiler writes. */
export interface LwcShared {
  LWC_VERSION_COMMENT: string;
  DISALLOWED_PROP_SET: ReadonlySet<string>;
  AMBIGUOUS_PROP_SET: { has: (name: string) => boolean };
  getAPIVersionFromNumber: (version: number | undefined) => number;
  generateCustomElementTagName: (namespace: string, name: string) => string;
}

/** A script that is being edited. */
export interface Script {
  source: string;
  program: Program;
  edited: MagicString;
  shared: LwcShared;
  apiVersion: number;
  /** The decorators that it imports from `lwc`. */
  decorators: ReadonlySet<string>;
  /** The imports to add, each with the offset of the code that needs it. */
  imports: { offset: number; statement: string }[];
}

/** From this API version on, LWC leaves object spread alone and does not register classes that have no parent. */
export const MODERN_API_VERSION = 60;

/** Thrown to hand a script to the official compiler. */
export class Unsure extends Error {}

/** Goes on only if the script is certain to mean what the fast path takes it to mean. */
export function ensure(condition: unknown, doubt: string): asserts condition {
  if (!condition) throw new Unsure(doubt);
}
