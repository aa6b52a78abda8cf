// The messages about building with Rolldown.
import { type Diagnostic, ERROR } from './diagnostic.ts';
import { message } from './messages.ts';

const USE_ROLLUP = "set `bundler` to 'rollup'";

export const rolldownMissing = (needed: string, installed: string | undefined): Diagnostic =>
  message(
    2420,
    ERROR,
    installed === undefined
      ? 'The bundler is Rolldown, which is not installed'
      : `The bundler is Rolldown ${installed}, but Quayside needs ${needed} or a later minor version`,
    `Run \`npm install --save-dev rolldown@^${needed}\`, or ${USE_ROLLUP}.`,
  );

export const rolldownWritesNoAmd = (): Diagnostic =>
  message(2421, ERROR, 'Rolldown cannot write AMD', `Use the format "esm", or ${USE_ROLLUP}.`);

export const hookNotInRolldown = (plugin: string, hook: string): Diagnostic =>
  message(
    2422,
    ERROR,
    `The plugin "${plugin}" has the hook ${hook}, which Rolldown never calls`,
    `Leave the plugin out, or ${USE_ROLLUP}.`,
  );
