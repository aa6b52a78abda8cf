import path from 'node:path';
import type { Plugin, PluginContext } from 'rollup';
import { describeSyntaxError, parseScript } from '../../syntax/parse.ts';
import type { Compilation } from '../compilation.ts';
import { standInFor } from '../stand-in.ts';

/** Finds syntax errors before Rollup does, since Rollup ends the run at the first. */
export function checkSyntax(compilation: Compilation): Plugin {
  return {
    name: 'quayside:check-syntax',

    transform: {
      order: 'post',
      handler(code, id) {
        if (compilation.compiled.has(id)) return null;
        const [error] = parseScript(code).errors;
        if (!error || rollupAccepts(this, code)) return null;

        const problem = describeSyntaxError(error, compilation.nameOf(id), code);
        const extension = compilation.fileOf(id) ? path.extname(id) : '.js';
        const hint = /^\.[cm]?[jt]s$/.test(extension)
          ? {}
          : {
              message: `This ${extension} file is not a script: ${problem.message}`,
              hint: `To import ${extension} files, pass a plugin that handles them.`,
            };
        compilation.report.add({ ...problem, ...hint });
        return standInFor(id, compilation);
      },
    },
  };
}

function rollupAccepts(context: PluginContext, code: string): boolean {
  try {
    context.parse(code);
    return true;
  } catch {
    return false;
  }
}
