import path from 'node:path';
import type { Command } from 'commander';
import type { Format } from '../compile/types.ts';
import type { Step } from '../dev/watch.ts';
import {
  collectList,
  exitCodeFor,
  formatSize,
  parseFolder,
  printDiagnostics,
  printTable,
} from './terminal.ts';
import { runOrWatch } from './watching.ts';

interface Flags {
  out?: string;
  config?: string;
  formats?: string[];
  locales?: string[];
  check?: boolean;
  cache: boolean;
  writeExports?: boolean;
  dryRun?: boolean;
  watch?: boolean;
  json?: boolean;
}

export function addReleaseCommand(program: Command): void {
  program
    .command('release')
    .description('Build a library, or each one of a workspace, in every format. It never publishes')
    .argument('[dir]', 'the project folder (default: the working folder)', parseFolder)
    .option('-o, --out <dir>', "the output folder, from each package's folder (default: dist)")
    .option('-c, --config <file>', 'the config file (default: quayside.config.*)')
    .option('--formats <list>', 'some of esm, cjs, amd, umd and iife (default: esm,cjs)', collectList)
    .option('--locales <list>', 'the locales to build', collectList)
    .option('--no-check', 'do not report type errors')
    .option('--no-cache', 'neither read nor write the cache')
    .option('--write-exports', 'set exports, main, module and types in package.json')
    .option('--dry-run', 'do everything but write')
    .option('-w, --watch', 'run again whenever something that was read changes')
    .option('--json', 'print the result as JSON')
    .action(run);
}

function run(dir: string | undefined, flags: Flags): Promise<void> {
  return runOrWatch(dir, flags.watch, (signal, step) => releaseOnce(dir, flags, signal, step).then(() => []));
}

async function releaseOnce(
  dir: string | undefined,
  flags: Flags,
  signal: AbortSignal,
  step: Step | undefined,
): Promise<void> {
  const { releaseInSteps } = await import('../release/release.ts');
  const { out, locales, formats, dryRun, writeExports } = flags;
  const config = {
    projectDir: dir,
    configFile: flags.config && path.resolve(flags.config),
    buildDir: out,
    locales,
    library: formats && { formats: formats as Format[] },
    typescript: { check: flags.check ? undefined : false },
    cache: flags.cache ? undefined : false,
  };
  const result = await releaseInSteps(config, { dryRun, writeExports, signal }, step);
  process.exitCode = exitCodeFor(result.diagnostics);
  if (flags.json) return void process.stdout.write(`${JSON.stringify(result)}\n`);

  for (const { name, buildDir, files } of result.packages) {
    const scripts = files.filter(
      (file) => /\.[cm]?js$/.test(file.path) && !/^(?:modules|labels)\//.test(file.path),
    );
    printTable(
      [
        [name, 'Size', 'Gzip'],
        ...scripts.map((file) => [file.path, formatSize(file.size), formatSize(file.gzipSize)]),
      ],
      2,
    );
    process.stdout.write(
      `${dryRun ? 'Would write' : 'Wrote'} ${files.length} files to ${path.relative('', buildDir)}\n\n`,
    );
  }
  printDiagnostics(result.diagnostics);
}
