import { compile } from '../compile/compile.ts';
import { compileInputOf } from '../container/compile-input.ts';
import type { AppBuild } from './app-build.ts';
import { type Chunk, safeName, SCRIPT_FOLDER } from './chunk.ts';

export const ENGINE = 'lwc';
export const SYNTHETIC_SHADOW = '@lwc/synthetic-shadow';
const ENGINE_ALIAS = '@lwc/engine-dom';
export const ENGINE_SPECIFIERS = [ENGINE, ENGINE_ALIAS, SYNTHETIC_SHADOW];

/**
 * The engine, or synthetic shadow, as a chunk. It is built apart from the application and keeps all its
 * exports, so its file changes only when LWC does.
 */
export async function engineChunk(
  specifier: string,
  { container: { config }, report, signal }: AppBuild,
): Promise<Chunk | undefined> {
  const { outputConfig, ...input } = compileInputOf(config, config.mode);
  const { result, diagnostics } = await compile({
    ...input,
    namespace: '',
    name: specifier,
    external: [],
    inlineConfig: [],
    plugins: [],
    outputConfig: { ...outputConfig, sourcemap: Boolean(outputConfig?.sourcemap) },
    signal,
  });
  report.add(...diagnostics);
  if (!result) return undefined;
  const { code, map } = result;
  // The path to the installed package differs between machines, and the file must not.
  const sources = map?.sources.map((source) => source.replace(/^.*\bnode_modules\//, 'node_modules/')) ?? [];
  return {
    id: specifier,
    stem: `${SCRIPT_FOLDER}/${safeName(specifier)}`,
    code,
    map: map
      ? { version: 3, sources, sourcesContent: map.sourcesContent, names: map.names, mappings: map.mappings }
      : undefined,
    imports: [],
    dynamicImports: [],
    specifiers: specifier === ENGINE ? [ENGINE_ALIAS] : [],
  };
}
