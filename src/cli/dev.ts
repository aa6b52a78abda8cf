import { once } from 'node:events';
import type { Command } from 'commander';
import { type Diagnostic, isError } from '../diagnostics/diagnostic.ts';
import { CONFIG, configOf, DIR, HOST, LOCALES, PORT, type ProjectFlags, ROOT } from './flags.ts';
import { failWith, interruptibly, printDiagnostics } from './terminal.ts';

interface Flags extends ProjectFlags {
  host?: string;
}

export function addDevCommand(program: Command): void {
  program
    .command('dev')
    .description('Serve the application from its sources, with hot updates')
    .addArgument(DIR)
    .addOption(CONFIG)
    .addOption(PORT)
    .addOption(HOST)
    .addOption(ROOT)
    .addOption(LOCALES)
    .action(run);
}

async function run(dir: string | undefined, { host, ...flags }: Flags): Promise<void> {
  const { serve } = await import('../dev/serve.ts');
  let shown: Diagnostic[] = [];
  const onDiagnostics = (diagnostics: Diagnostic[]): void => {
    const known = new Set(shown.map((each) => JSON.stringify(each)));
    printDiagnostics(diagnostics.filter((each) => !known.has(JSON.stringify(each))));
    if (shown.some(isError) && !diagnostics.some(isError)) process.stderr.write('No errors now.\n');
    shown = diagnostics;
  };
  await interruptibly(async (signal) => {
    const server = await serve(configOf(dir, flags), { host, onDiagnostics });
    process.stdout.write(`Ready at ${server.url}\n`);
    if (!signal.aborted) await once(signal, 'abort');
    await server.close();
  }).catch(failWith);
}
