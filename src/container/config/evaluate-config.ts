import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { JitiOptions } from 'jiti';
import { configNotLoaded } from '../../diagnostics/app-messages.ts';
import { DiagnosticError, messageOf } from '../../diagnostics/diagnostic.ts';
import { placed } from '../../diagnostics/place.ts';
import type { FileTree } from '../../files/file-tree.ts';
import { readListener } from '../../files/reads.ts';
import { parseAnyScript } from '../../syntax/parse.ts';
import { defaultExportOf } from '../../text/json.ts';
import { ConfigImports, isCommonJs } from './config-imports.ts';

/** Runs a config that is a script, and gives its default export. */
export async function evaluateConfig(file: string, files: FileTree): Promise<unknown> {
  const source = files.readText(file);
  const { createJiti } = await import('jiti');
  const options: JitiOptions = {
    // A config can import Quayside in a project that has not installed it.
    alias: Object.fromEntries(
      ['index', 'csp', 'parts', 'html-imports'].map((name) => [
        `quayside/${name}`.replace('/index', ''),
        fileURLToPath(new URL(`${name}.js`, import.meta.url)),
      ]),
    ),
    // Each load reads the file anew, and leaves nothing in the project.
    moduleCache: false,
    fsCache: false,
  };
  const plain = createJiti(file, options);
  // A single run leaves the config's JavaScript imports to Node, which is quicker.
  const imports = readListener() && new ConfigImports(files);
  const transform: JitiOptions['transform'] = (job) => ({
    code:
      job.filename !== file && runsAsWritten(job.source, job.filename) ? job.source : plain.transform(job),
  });
  const jiti = imports ? createJiti(file, { ...options, transform }) : plain;
  const cache = imports?.cache ?? {};
  try {
    const loaded: unknown = await jiti.evalModule(source, {
      filename: file,
      async: true,
      forceTranspile: true,
      cache,
    });
    return await defaultExportOf(loaded);
  } catch (error) {
    throw failure(error, [file, ...Object.keys(cache)], files);
  }
}

/** Only compiled code can call `import()`. */
function runsAsWritten(source: string, file = ''): boolean {
  return isCommonJs(source, file) && parseAnyScript(source).module.dynamicImports.length === 0;
}

/** Places an error in the one of the loaded files that it names first, or else in the config, which leads the list. */
function failure(error: unknown, loaded: [string, ...string[]], files: FileTree): DiagnosticError {
  const message = messageOf(error);
  const trace = `${message}\n${error instanceof Error ? error.stack : ''}`;
  const [file = loaded[0]] = loaded
    .filter((each) => trace.includes(`${each}:`))
    .toSorted((a, b) => trace.indexOf(`${a}:`) - trace.indexOf(`${b}:`));
  const [, line, column] = /:(\d+):(\d+)/.exec(trace.split(file)[1] ?? '') ?? [];
  const place = line ? { line: Number(line), column: Math.max(Number(column), 1) } : undefined;
  const problem = configNotLoaded(message.split('\n', 1)[0]?.trim() ?? '');
  return new DiagnosticError(placed(problem, path.normalize(file), files.peekText(file), place));
}
