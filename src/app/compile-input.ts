import type { CompileInput } from '../compile/types.ts';
import type { ResolvedConfig } from '../container/config/resolve-config.ts';
import { ENGINE_SPECIFIERS } from './engine-chunks.ts';

/** How an application's modules are compiled, beyond what the config says. */
export function appCompileInput(config: ResolvedConfig): Partial<CompileInput> {
  return {
    external: [...ENGINE_SPECIFIERS, ...config.externals.map(({ specifier }) => specifier)],
    // A browser has no `process`, and packages read more of it than NODE_ENV.
    define: { 'process.env': 'globalThis.process?.env ?? {}', ...config.compilerConfig.define },
    // With nothing exposed and nothing excluded, only what is external stays out of the graph.
    inlineConfig: [],
    exposedModules: [],
  };
}
