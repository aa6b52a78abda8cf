import fs from 'node:fs';
import path from 'node:path';
import { type Diagnostic, DiagnosticError, ERROR, WARNING } from '../diagnostics/diagnostic.ts';
import { placed } from '../diagnostics/place.ts';
import { typescriptUnavailable } from '../diagnostics/release-messages.ts';
import { FileTree } from '../files/file-tree.ts';
import { childProcess } from '../workers/helper-process.ts';
import { layOver } from '../text/json.ts';
import { filesUnder } from '../files/walk.ts';
import { findTypeScript } from './installed.ts';
import type { CheckedTypeScriptOptions } from './options.ts';
import type { Tsconfig } from './tsconfigs.ts';

export interface TscRequest {
  tsconfig: Tsconfig;
  options: CheckedTypeScriptOptions;
  /** Files to check even if the tsconfig leaves them out; and, with no tsconfig, folders. */
  roots: string[];
  declarations: boolean | 'with maps';
  signal: AbortSignal;
}

export interface TscResult {
  diagnostics: Diagnostic[];
  /** By the path of their source, without its extension. A map has `sources` that lead nowhere. */
  declarations: Map<string, { text: string; map: string | undefined }>;
}

const WITHOUT_TSCONFIG = {
  strict: true,
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
};
const NO_INPUTS = 18_003;
const REPORT = /^(?:(.+)\((\d+),(\d+)\): )?(error|warning) TS(\d+): (.*(?:\r?\n {2}.*)*)/gm;

/** Runs the project's `tsc` as a process of its own. That works alike for TypeScript 5, 6 and 7, and uses another core. */
export async function runTsc(request: TscRequest): Promise<TscResult> {
  const folder = path.dirname(request.tsconfig.file);
  const tsc = path.join(
    findTypeScript(
      folder,
      'Checking types and writing declarations',
      'Install typescript, or switch both off.',
    ),
    'bin',
    'tsc',
  );
  // Inside the project, so that `tsc` finds the same packages of types.
  const cache = path.join(folder, 'node_modules', '.cache');
  fs.mkdirSync(cache, { recursive: true });
  const scratch = fs.mkdtempSync(path.join(cache, 'quayside-tsc-'));
  try {
    const outDir = path.join(scratch, 'out');
    fs.writeFileSync(path.join(scratch, 'tsconfig.json'), JSON.stringify(configFor(request, outDir)));
    const { failure, printed } = await new Promise<{ failure: Error | null; printed: string }>((resolve) => {
      const options = { cwd: folder, maxBuffer: Infinity, signal: request.signal };
      childProcess().execFile(
        process.execPath,
        [tsc, '-p', scratch, '--pretty', 'false'],
        options,
        (error, stdout) => resolve({ failure: error, printed: stdout }),
      );
    });
    const files = new FileTree();
    const diagnostics = [...printed.matchAll(REPORT)].map((match) =>
      describe(match, request.tsconfig, scratch, files),
    );
    if (failure && diagnostics.length === 0)
      throw new DiagnosticError(
        typescriptUnavailable(
          'Checking types',
          `tsc failed: ${failure.message}`,
          'Run tsc yourself to see why.',
        ),
      );
    // Without a tsconfig, a project that has no TypeScript has nothing to check.
    return {
      diagnostics: diagnostics.filter(({ code }) => request.tsconfig.exists || code !== NO_INPUTS),
      declarations: declarationsIn(outDir, path.parse(folder).root, files),
    };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

function configFor(
  { tsconfig: { file, exists, config }, options, roots, declarations }: TscRequest,
  outDir: string,
): object {
  const folder = path.dirname(file);
  const absolute = (paths: string[]): string[] => paths.map((each) => path.resolve(folder, each));
  const [rootFiles, rootFolders] = [
    roots.filter((root) => path.extname(root)),
    roots.filter((root) => !path.extname(root)),
  ];
  const listed = [...absolute(config.files ?? []), ...rootFiles];
  const own = (source: Record<string, unknown>): string[] => Object.keys(source['compilerOptions'] ?? {});
  const given = [
    ...own(options.tsconfigDefaults),
    ...own(options.tsconfigOverride),
    'typeRoots',
    'rootDirs',
    ...(config.compilerOptions?.baseUrl ? ['baseUrl'] : []),
  ];
  // What the options add is repeated here. Paths in it start from the tsconfig's folder, not from this file's.
  const repeated = Object.entries(config.compilerOptions ?? {})
    .filter(([name]) => given.includes(name))
    .map(([name, value]) => {
      if (name === 'paths')
        return [
          name,
          Object.fromEntries(
            Object.entries(value as Record<string, string[]>).map(([key, targets]) => [
              key,
              absolute(targets.map((target) => path.join(config.compilerOptions?.baseUrl ?? '', target))),
            ]),
          ),
        ];
      return [
        name,
        name === 'baseUrl'
          ? path.resolve(folder, String(value))
          : name === 'typeRoots' || name === 'rootDirs'
            ? absolute(value as string[])
            : value,
      ];
    });
  const emitting = {
    noEmit: !declarations,
    declaration: Boolean(declarations) || undefined,
    emitDeclarationOnly: Boolean(declarations),
    declarationMap: declarations === 'with maps',
  };
  return {
    ...(exists && { extends: file }),
    ...(listed.length > 0 && { files: listed }),
    include: absolute(config.include ?? (config.files ? [] : exists ? ['**/*'] : rootFolders)),
    exclude: absolute([...(config.exclude ?? ['node_modules']), '**/__tests__']),
    compilerOptions: {
      ...(layOver(exists ? {} : WITHOUT_TSCONFIG, Object.fromEntries(repeated)) as object),
      ...emitting,
      // With the disk's root for `rootDir`, each declaration's path tells its source.
      outDir,
      rootDir: path.parse(folder).root,
      declarationDir: null,
      outFile: null,
      noEmitOnError: false,
      composite: false,
      incremental: false,
      tsBuildInfoFile: null,
      skipDefaultLibCheck: true,
      listFiles: false,
      listEmittedFiles: false,
    },
  };
}

function describe(
  [, written, line, column, level, code, text = '']: RegExpExecArray,
  tsconfig: Tsconfig,
  scratch: string,
  files: FileTree,
): Diagnostic {
  const message = `TS${code}: ${text.replaceAll('\r', '')}`;
  const diagnostic: Diagnostic = {
    code: Number(code),
    origin: 'typescript',
    level: level === 'error' ? ERROR : WARNING,
    message,
  };
  const file = written && path.resolve(path.dirname(tsconfig.file), written);
  if (!file || file.startsWith(scratch)) return placed(diagnostic, tsconfig.file);
  return placed(diagnostic, file, files.peekText(file), { line: Number(line), column: Number(column) });
}

function declarationsIn(outDir: string, root: string, files: FileTree): TscResult['declarations'] {
  const written = filesUnder(files, outDir).filter(({ relative }) => !relative.endsWith('.map'));
  return new Map(
    written.map(({ path: file, relative }) => [
      path.join(root, relative).replace(/\.d\.[cm]?ts$/, ''),
      { text: files.readText(file), map: files.peekText(`${file}.map`) },
    ]),
  );
}
