import path from 'node:path';
import type { Command } from 'commander';
import { chainTo, labelOf } from '../analysis/page/chain.ts';
import type { Analysis } from '../analysis/types.ts';
import { notInBundle } from '../diagnostics/app-messages.ts';
import { Report } from '../diagnostics/report.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { BUNDLER, CONFIG, configOf, DIR, LOCALES, type ProjectFlags, ROOT, VERBOSE } from './flags.ts';
import { OutputGuard } from './output-guard.ts';
import { exitCodeFor, formatSize, interruptibly, printDiagnostics } from './terminal.ts';

interface Flags extends ProjectFlags {
  out?: string;
  why?: string;
  json?: boolean;
}

export function addAnalyzeCommand(program: Command): void {
  program
    .command('analyze')
    .description('Write a page that shows what is in the bundle, and why')
    .addArgument(DIR)
    .option('--why <specifier>', 'print why this module or file is there, and write no page')
    .option('--json', 'print the analysis, or the answer of --why, as JSON')
    .option('-o, --out <file>', 'the page (default: quayside-analysis.html, in the project)')
    .addOption(CONFIG)
    .addOption(BUNDLER)
    .addOption(ROOT)
    .addOption(LOCALES)
    .addOption(VERBOSE)
    .action(run);
}

async function run(dir: string | undefined, { out, why, json, ...flags }: Flags): Promise<void> {
  const [{ analyze }, { analysisPage }] = await Promise.all([
    import('../analysis/analyze.ts'),
    import('../analysis/page.ts'),
  ]);
  const report = new Report();
  try {
    const output = new OutputGuard();
    const analysis = await interruptibly((signal) =>
      output.watch(() => analyze(configOf(dir, flags), report, signal)),
    );
    if (analysis && why !== undefined) printWhy(why, analysis, json, report);
    else if (analysis && json) process.stdout.write(`${JSON.stringify(analysis)}\n`);
    else if (analysis) {
      const file = path.resolve(out ?? path.join(dir ?? '', 'quayside-analysis.html'));
      output.write([[file, analysisPage(analysis)]]);
      process.stdout.write(`Wrote ${path.relative('', file)}\n`);
    }
  } catch (error) {
    report.addThrown(error);
  }
  printDiagnostics(report.list());
  process.exitCode = exitCodeFor(report.list());
}

/** It answers for the first pivot that has the module. */
function printWhy(wanted: string, { pivots }: Analysis, json: boolean | undefined, report: Report): void {
  const all = pivots.flatMap((pivot) =>
    [...pivot.chunks, { path: undefined, modules: pivot.externals }].flatMap(({ path: chunk, modules }) =>
      modules.map((module) => ({ pivot, chunk, module })),
    ),
  );
  const found = all.find(
    ({ module }) => module.name === wanted.replaceAll('\\', '/') || module.specifiers.includes(wanted),
  );
  if (!found && wanted.startsWith('@salesforce/'))
    return report.add(
      notInBundle(wanted, 'A label or another such value is written into the module that imports it.'),
    );
  if (!found)
    return report.add(
      notInBundle(
        wanted,
        didYouMean(wanted, new Set(all.flatMap(({ module }) => [module.name, ...module.specifiers]))),
      ),
    );

  const { pivot, chunk, module } = found;
  const chain = chainTo(module, pivot);
  const where = chunk
    ? `${formatSize(module.size)} (${formatSize(module.gzipSize)} gzip) of ${chunk}`
    : 'not bundled';
  const steps = chain.map(
    ({ name, isDynamic }, depth) =>
      `${'  '.repeat(depth + 1)}${name}${isDynamic ? ' (dynamic import)' : ''}\n`,
  );
  process.stdout.write(
    json
      ? `${JSON.stringify({ ...module, pivot: pivot.pivot, chunk, chain: chain.map(({ name }) => name) })}\n`
      : `${wanted} is ${where}, in ${labelOf(pivot)}.\n${module.rule}.\n${steps.join('')}`,
  );
}
