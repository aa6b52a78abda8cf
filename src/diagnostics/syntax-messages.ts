// The messages about syntax that cannot be kept, and about the order in which modules run.
import { type Diagnostic, ERROR, WARNING } from './diagnostic.ts';
import { message } from './messages.ts';

export const decoratorNeedsTypeScript = (): Diagnostic =>
  message(
    2220,
    ERROR,
    'Browsers do not run decorators, and the project has no TypeScript that can lower them',
    'Install typescript@6, which is then used for the files that have decorators, or call the function by hand.',
  );

export const decoratorBesideComponent = (): Diagnostic =>
  message(
    2220,
    ERROR,
    "This decorator is not LWC's, so it cannot be on a component or in a file that uses LWC's",
    'Move the class to a file of its own if it is no component. Otherwise call the function by hand.',
  );

export const decoratedAccessor = (): Diagnostic =>
  message(2220, ERROR, "LWC's decorators do not work on an `accessor` field", 'Remove the word `accessor`.');

export const importTypeUnknown = (type: string, specifier: string): Diagnostic =>
  message(
    2221,
    ERROR,
    `"${specifier}" cannot be bundled as \`type: ${JSON.stringify(type)}\``,
    'Declare it external and serve it, or pass a plugin that loads it as that type.',
  );

export const attributesPastTarget = (target: string, specifier: string): Diagnostic =>
  message(
    2205,
    ERROR,
    `The import of "${specifier}" stays in the output, and ${target} has no import attributes`,
    'Raise the target to es2025, or let the module be bundled.',
  );

export const runsOutOfOrder = (late: string, early: string, hint: string): Diagnostic =>
  message(2410, WARNING, `"${late}" should run before "${early}", but in the bundle it runs after it`, hint);

export const runsEagerly = (lazy: string, importer: string): Diagnostic =>
  message(
    2410,
    WARNING,
    `"${lazy}" has effects, and runs as the bundle loads, not when "${importer}" imports it`,
    'One file cannot hold a lazy module. Move the effects into a function, or declare the module external.',
  );
