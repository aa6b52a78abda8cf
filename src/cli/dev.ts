import path from 'node:path';
import type { Command } from 'commander';
import { type Diagnostic, isError } from '../diagnostics/diagnostic.ts';
import { addServerOptions, type ServerFlags } from './preview.ts';
import { collectList, failWith, parseFolder, printDiagnostics, signalOnInterrupt } from './terminal.ts';

interface Flags extends ServerFlags {
  root?: string;
  locales?: string[];
}

export function addDevCommand(program: Command): void {
  addServerOptions(
    program
      .command('dev')
      .description('Serve the application from its sources, with hot updates')
      .argument('[dir]', 'the project folder (default: the working folder)', parseFolder),
  )
    .option('--root <specifier>', 'the root component, such as c/app')
    .option('--locales <list>', 'the locales to serve; en-XA is the pseudo-locale', collectList)
    .action(run);
}

async function run(dir: string | undefined, { config, port, host, root, locales }: Flags): Promise<void> {
  const { serve } = await import('../dev/serve.ts');
  const given = {
    projectDir: dir,
    configFile: config && path.resolve(config),
    app: { defaultComponent: root },
    locales,
    server: { port },
  };
  let shown: Diagnostic[] = [];
  const onDiagnostics = (diagnostics: Diagnostic[]): void => {
    const known = new Set(shown.map((each) => JSON.stringify(each)));
    printDiagnostics(diagnostics.filter((each) => !known.has(JSON.stringify(each))));
    if (shown.some(isError) && !diagnostics.some(isError)) process.stderr.write('No errors now.\n');
    shown = diagnostics;
  };
  try {
    const server = await serve(given, { host, onDiagnostics });
    signalOnInterrupt().addEventListener('abort', () => void server.close());
    process.stdout.write(`Ready at ${server.url}\n`);
  } catch (error) {
    failWith(error);
  }
}
