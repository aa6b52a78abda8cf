// The messages about plain custom elements: their parts, and HTML imports.
import { type Diagnostic, ERROR } from './diagnostic.ts';
import { message } from './messages.ts';

export const placeholderMissing = (pattern: string): Diagnostic =>
  message(
    3201,
    ERROR,
    `The script has no ${pattern} to put the markup in`,
    'Add it to the script, or correct `jsReplacement`.',
  );

export const cannotMinify = (reason: string): Diagnostic =>
  message(3202, ERROR, `Cannot minify the file: ${reason}`, 'Correct it, or set `minifySkip`.');

export const importCycle = (names: string[]): Diagnostic =>
  message(
    3203,
    ERROR,
    `These files import one another in a cycle: ${names.join(' → ')}`,
    'Remove one of the imports.',
  );

export const invalidDomModule = (reason: string, hint: string): Diagnostic =>
  message(3204, ERROR, reason, hint);

export const cannotLoad = (
  href: string,
  reason: string,
  hint = 'Create it, or correct the reference.',
): Diagnostic => message(3205, ERROR, `Cannot load "${href}": ${reason}`, hint);

export const wouldOverwrite = (isSource: boolean): Diagnostic =>
  message(
    3206,
    ERROR,
    isSource ? 'The output would replace a source file' : 'The output file exists already',
    isSource ? 'Choose another output folder or name.' : 'Set `force` to replace it.',
  );
