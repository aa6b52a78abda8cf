// The messages about the manifests of installed packages.
import { type Diagnostic, ERROR } from './diagnostic.ts';
import { message } from './messages.ts';

export const brokenBrowserEntry = (key: string, target: string, reason: string): Diagnostic =>
  message(
    2002,
    ERROR,
    `The "browser" field replaces "${key}" with "${target}", which ${reason}`,
    'If that is a package, install it. Otherwise correct the field, use another version of this package, or give the import an `alias`.',
  );
