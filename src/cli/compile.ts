import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { type Command, Option } from 'commander';
import type { CompileInput, CompileResult, Format } from '../compile/types.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { FileTree } from '../files/file-tree.ts';
import { portablePath } from '../files/paths.ts';
import { mapComment } from '../syntax/source-map.ts';
import { collectList, collectPairs, DIR, VERBOSE, WORKERS } from './flags.ts';
import { OutputGuard } from './output-guard.ts';
import { exitCodeFor, formatSize, interruptibly, printDiagnostics } from './terminal.ts';

interface Flags {
  out?: string;
  format: Format;
  mode: 'dev' | 'prod';
  minify?: boolean;
  minifier?: 'oxc' | 'terser';
  sourcemap?: boolean;
  compat?: boolean;
  target?: string[];
  modules?: string[];
  external?: string[] | boolean;
  exclude?: string[];
  exposed?: string[] | boolean;
  env?: Record<string, string>;
  define?: Record<string, string>;
  global?: Record<string, string>;
  amdDefine?: string;
  plugin?: string[];
  workers?: number;
  verbose?: boolean;
  json?: boolean;
}

const USUAL_MODULE_FOLDERS = ['src/modules', 'modules', 'src'];

export function addCompileCommand(program: Command): void {
  program
    .command('compile')
    .description('Bundle one module, and what it imports, into one file')
    .argument('<specifier>', 'a module such as x/app, or the path of a script')
    .addArgument(DIR)
    .option('-o, --out <file>', 'write the bundle here, not to standard output')
    .addOption(
      new Option('-f, --format <format>', 'the module format')
        .choices(['amd', 'cjs', 'esm', 'iife', 'umd'])
        .default('amd'),
    )
    .addOption(
      new Option('--mode <mode>', 'prod minifies and sets NODE_ENV to production')
        .choices(['dev', 'prod'])
        .default('dev'),
    )
    .option('--minify', 'minify the bundle')
    .option('--no-minify', 'do not minify, even for prod')
    .addOption(new Option('--minifier <name>', 'the minifier (default: oxc)').choices(['oxc', 'terser']))
    .option('--sourcemap', 'write a source map beside --out, or else inline it')
    .option('--compat', 'lower syntax to ES2015')
    .option('--target <levels>', 'lower syntax to a level such as es2019 or safari15', collectList)
    .option('--modules <dirs>', 'more folders of modules, from the project folder', collectList)
    .option('--external <globs>', 'specifiers to keep out of the bundle (beside lwc)', collectList)
    .option('--no-external', 'bundle everything, the engine too')
    .option('--exclude <globs>', 'specifiers not to inline', collectList)
    .option('--exposed <specifiers>', 'what the runtime supplies; other exclusions are inlined', collectList)
    .option('--no-exposed', 'the runtime supplies nothing, so inline dynamic imports too')
    .option('--env <name=text>', 'a value for process.env.<name>', collectPairs)
    .option('--define <name=code>', 'code to put in place of a global name', collectPairs)
    .option('--global <specifier=name>', 'the global that holds an external, for iife and umd', collectPairs)
    .option('--amd-define <name>', 'the function to call in place of define')
    .option('--plugin <paths>', 'Rollup plugins, as files or packages', collectList)
    .addOption(WORKERS)
    .addOption(VERBOSE)
    .option('--json', 'print the output of compile() as JSON')
    .action(run);
}

async function run(specifier: string, dir: string | undefined, flags: Flags): Promise<void> {
  const { compile } = await import('../compile/compile.ts');
  const guard = new OutputGuard();
  const input = toInput(specifier, dir ?? process.cwd(), flags);
  const output = await interruptibly((signal) => {
    const work = (): ReturnType<typeof compile> => compile({ ...input, signal });
    // Watching the reads slows every promise down, so it is done only where a file is at stake.
    return flags.out !== undefined && existsSync(flags.out) ? guard.watch(work) : work();
  });
  const written = output.result && flags.out !== undefined ? path.resolve(flags.out) : undefined;
  try {
    if (output.result && written) guard.write(filesOf(output.result, written, dir ?? process.cwd()));
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    output.diagnostics.push(...error.diagnostics);
    output.success = false;
  }
  process.exitCode = exitCodeFor(output.diagnostics);

  if (flags.json) {
    process.stdout.write(`${JSON.stringify(output)}\n`);
    return;
  }
  printDiagnostics(output.diagnostics);
  if (!output.success || output.code === undefined) return;
  const size = formatSize(Buffer.byteLength(output.code));
  process.stdout.write(
    written ? `Compiled ${specifier} to ${path.relative('', written)} (${size})\n` : output.code,
  );
}

function toInput(specifier: string, dir: string, flags: Flags): CompileInput {
  const file = [path.resolve(dir, specifier), path.resolve(specifier)].find((candidate) =>
    statSync(candidate, { throwIfNoEntry: false })?.isFile(),
  );
  const slash = specifier.lastIndexOf('/');
  const isProd = flags.mode === 'prod';
  const listOrNone = (flag: string[] | boolean | undefined): string[] | undefined =>
    flag === false ? [] : flag === true ? undefined : flag;
  const external = listOrNone(flags.external);
  return {
    ...(file
      ? { input: file, namespace: '', name: path.parse(file).name }
      : { namespace: specifier.slice(0, Math.max(slash, 0)), name: specifier.slice(slash + 1) }),
    baseDir: dir,
    format: flags.format,
    formatConfig: { amd: { define: flags.amdDefine } },
    external: external?.length ? ['lwc', ...external] : external,
    inlineConfig: [{ descriptor: '**', exclude: flags.exclude }],
    exposedModules: listOrNone(flags.exposed),
    define: flags.define,
    globals: flags.global,
    plugins: flags.plugin?.map((plugin) => ({ plugin })),
    workers: flags.workers,
    verbose: flags.verbose,
    lwcOptions: { modules: (flags.modules ?? usualModuleFolders(dir)).map((folder) => ({ dir: folder })) },
    outputConfig: {
      minify: flags.minify ?? (isProd || flags.minifier !== undefined),
      minifier: flags.minifier,
      compat: flags.compat,
      target: flags.target,
      sourcemap: flags.sourcemap && (flags.out !== undefined || flags.json ? true : 'inline'),
      env: { NODE_ENV: isProd ? 'production' : 'development', ...flags.env },
    },
  };
}

/** A project with no LWC configuration still compiles, if its modules are where they usually are. */
function usualModuleFolders(dir: string): string[] {
  const manifest = new FileTree().peekText(path.join(dir, 'package.json')) ?? '';
  if (existsSync(path.join(dir, 'lwc.config.json')) || /"lwc"\s*:\s*\{/.test(manifest)) return [];
  return USUAL_MODULE_FOLDERS.filter((folder) => existsSync(path.join(dir, folder))).slice(0, 1);
}

function filesOf({ code, map }: CompileResult, file: string, dir: string): [string, string][] {
  if (!map) return [[file, code]];
  const name = path.basename(file);
  const sources = map.sources.map((source) => portablePath(path.dirname(file), path.resolve(dir, source)));
  return [
    [`${file}.map`, JSON.stringify({ ...map, file: name, sources })],
    [file, code + mapComment(name)],
  ];
}
