// The messages about nested CSS.
import { type Diagnostic, ERROR, WARNING } from './diagnostic.ts';
import { message } from './messages.ts';

export const neverMatches = (selector: string, hint: string): Diagnostic =>
  message(2230, WARNING, `The nested selector "${selector}" matches nothing in a browser`, hint);

export const atRuleIgnored = (name: string): Diagnostic =>
  message(2231, WARNING, `A browser ignores @${name} inside a style rule`, 'Move it out of the rule.');

export const selectorTooLong = (most: number): Diagnostic =>
  message(
    2232,
    ERROR,
    `Written out, this nested selector has more than ${most} characters`,
    'Nest less deeply, or give the element a class of its own.',
  );
