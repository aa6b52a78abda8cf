import path from 'node:path';
import type { Command } from 'commander';
import { Report } from '../diagnostics/report.ts';
import { failWith, parseCount, parseFolder } from './terminal.ts';

export interface ServerFlags {
  config?: string;
  port?: number;
  host?: string;
}

interface Flags extends ServerFlags {
  out?: string;
}

export function addPreviewCommand(program: Command): void {
  addServerOptions(
    program
      .command('preview')
      .description('Serve the last build')
      .argument('[dir]', 'the project folder (default: the working folder)', parseFolder),
  )
    .option('-o, --out <dir>', 'the folder that holds the build (default: dist, in the project)')
    .action(run);
}

export function addServerOptions(command: Command): Command {
  return command
    .option('-c, --config <file>', 'the config file (default: quayside.config.*)')
    .option('-p, --port <port>', 'the port; 0 picks a free one (default: 3000)', parseCount)
    .option('--host <host>', 'the address to listen on (default: loopback)');
}

async function run(dir: string | undefined, { out, config: configFile, port, host }: Flags): Promise<void> {
  const [{ resolveConfig }, { preview }] = await Promise.all([
    import('../container/resolve-config.ts'),
    import('../dev/preview.ts'),
  ]);
  try {
    const given = {
      projectDir: dir,
      configFile: configFile && path.resolve(configFile),
      buildDir: out && path.resolve(out),
      server: { port },
    };
    const config = await resolveConfig(given, new Report());
    const { url } = await preview(config.buildDir, config.server.port, host);
    process.stdout.write(`Serving ${path.relative('', config.buildDir) || '.'} at ${url}\n`);
  } catch (error) {
    failWith(error);
  }
}
