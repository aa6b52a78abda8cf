import path from 'node:path';
import type { Command } from 'commander';
import { Report } from '../diagnostics/report.ts';
import { CONFIG, configOf, DIR, HOST, PORT, type ProjectFlags } from './flags.ts';
import { failWith } from './terminal.ts';

interface Flags extends ProjectFlags {
  out?: string;
  host?: string;
}

export function addPreviewCommand(program: Command): void {
  program
    .command('preview')
    .description('Serve the last build')
    .addArgument(DIR)
    .addOption(CONFIG)
    .addOption(PORT)
    .addOption(HOST)
    .option('-o, --out <dir>', 'the folder that holds the build (default: dist, in the project)')
    .action(run);
}

async function run(dir: string | undefined, { out, host, ...flags }: Flags): Promise<void> {
  const [{ resolveConfig }, { preview }] = await Promise.all([
    import('../container/config/resolve-config.ts'),
    import('../dev/preview.ts'),
  ]);
  try {
    const given = { ...configOf(dir, flags), buildDir: out && path.resolve(out) };
    const config = await resolveConfig(given, new Report());
    const { url } = await preview(config.buildDir, config.server.port, host);
    process.stdout.write(`Serving ${path.relative('', config.buildDir) || '.'} at ${url}\n`);
  } catch (error) {
    failWith(error);
  }
}
