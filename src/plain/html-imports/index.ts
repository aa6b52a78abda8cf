import type { HtmlImportsOptions } from './options.ts';
import { PHASES, run } from './run.ts';
import type { CompilerState } from './state.ts';

export type { HtmlImportsOptions } from './options.ts';
export { htmlImportsService } from './service.ts';
export type { CompilerState, OutputFile, Registry, Resolver } from './state.ts';
export type { ComponentFile, ComponentModule, ComponentTemplate, ComponentTree, Trait } from './tree.ts';

/** Compiles trees of HTML imports into a script, a stylesheet and a file of templates. It has the phases' names as members. */
export const compileHtmlImports = Object.assign(
  (
    options: HtmlImportsOptions,
    callback?: (error: unknown, state?: CompilerState) => void,
  ): Promise<CompilerState> => {
    const result = run(options);
    // The callback is called outside the promise chain, so that an error it throws does not become a rejection.
    if (callback)
      result.then(
        (state) => process.nextTick(callback, null, state),
        (error: unknown) => process.nextTick(callback, error),
      );
    return result;
  },
  PHASES,
);
