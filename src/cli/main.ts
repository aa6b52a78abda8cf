#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../packages/version.ts';
import { addAnalyzeCommand } from './analyze.ts';
import { addBuildCommand } from './build.ts';
import { addCompileCommand } from './compile.ts';
import { addDevCommand } from './dev.ts';
import { addInitCommand } from './init.ts';
import { addPreviewCommand } from './preview.ts';
import { addReleaseCommand } from './release.ts';
import { EXIT_WRONG_USAGE, exitSoon } from './terminal.ts';

const program = new Command('quayside')
  .description('Bundles Lightning Web Components applications and libraries.')
  .version(version)
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();
for (const addCommand of [
  addInitCommand,
  addDevCommand,
  addBuildCommand,
  addPreviewCommand,
  addAnalyzeCommand,
  addReleaseCommand,
  addCompileCommand,
])
  addCommand(program);

// The action of `preview` returns while its server runs.
program.hook('postAction', (_, command) => {
  if (command.name() !== 'preview' || process.exitCode) exitSoon();
});

// A reader such as `head` may close the pipe early, and that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : EXIT_WRONG_USAGE;
}
