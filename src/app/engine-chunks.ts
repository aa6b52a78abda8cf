import { compile } from '../compile/compile.ts';
import type { CompileOptions } from '../compile/options.ts';
import { minifyCode } from '../compile/link/minify.ts';
import { portableKey } from '../cache/portable.ts';
import { compileInputOf } from '../container/compile-input.ts';
import { decodeText } from '../text/decode.ts';
import { readBytes } from '../files/disk.ts';
import { replaceGlobals } from '../syntax/replace-globals.ts';
import { withoutMapComment } from '../syntax/source-map.ts';
import type { AppBuild } from './app-build.ts';
import { type Chunk, chunkMapOf, safeName, SCRIPT_FOLDER } from './chunk.ts';

export const ENGINE = 'lwc';
export const SYNTHETIC_SHADOW = '@lwc/synthetic-shadow';
const ENGINE_ALIAS = '@lwc/engine-dom';
export const ENGINE_SPECIFIERS = [ENGINE, ENGINE_ALIAS, SYNTHETIC_SHADOW];

type EngineBuild = Pick<AppBuild, 'container' | 'report' | 'cache' | 'signal'>;
type Built = Pick<Chunk, 'code' | 'map'>;

/**
 * The engine, or synthetic shadow, as a chunk. It is built apart from the application and keeps all its
 * exports, so its file changes only when LWC does.
 */
export async function engineChunk(specifier: string, build: EngineBuild): Promise<Chunk | undefined> {
  const { resolver, toolchain } = build.container.inspect();
  const options = build.container.compileOptions();
  const file = resolver.resolve(specifier, undefined);
  if (file) build.report.add(...toolchain.checkEngine(file, true));

  // LWC's own files import nothing, so their text is all that their chunks depend on.
  const source =
    file && file === toolchain.moduleOf(specifier === ENGINE ? ENGINE_ALIAS : specifier)
      ? decodeText(readBytes(file), file)
      : undefined;
  const needsRollup = source === undefined || options.format !== 'esm' || options.target || options.sourcemap;
  const make = (): Promise<Built | undefined> =>
    needsRollup ? bundled(specifier, build) : asItIs(source, options);
  const { format, amd, target, sourcemap, minifier, replacements } = options;
  const inputs = portableKey(
    [specifier, format, amd.define, target, sourcemap, minifier, replacements],
    build.container.config.projectDir,
  );
  const built = await (build.cache && source !== undefined
    ? build.cache.through(['engine', inputs, source], make)
    : make());
  const specifiers = specifier === ENGINE ? [ENGINE_ALIAS] : [];
  return (
    built && {
      ...built,
      id: specifier,
      stem: `${SCRIPT_FOLDER}/${safeName(specifier)}`,
      imports: [],
      dynamicImports: [],
      specifiers,
    }
  );
}

/** One ES module that is to stay one has nothing to bundle. */
async function asItIs(source: string, options: CompileOptions): Promise<Built> {
  const code = withoutMapComment(replaceGlobals(source, options.replacements).toString());
  return { code: options.minifier ? (await minifyCode(code, options)).code : code, map: undefined };
}

async function bundled(
  specifier: string,
  { container: { config }, report, signal }: EngineBuild,
): Promise<Built | undefined> {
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
  const map = chunkMapOf(result?.map);
  // The path to the installed package differs between machines, and the file must not.
  return (
    result && {
      code: result.code,
      map: map && {
        ...map,
        sources: map.sources.map((source) => source.replace(/^.*\bnode_modules\//, 'node_modules/')),
      },
    }
  );
}
