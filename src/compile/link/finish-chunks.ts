// Reveals and minifies chunks after the bundler has made them. The bundler then joins only the maps of the skeletons,
// which are small, and a warm build can finish a chunk again with other bodies.
import type { RollupOutput } from 'rollup';
import { chunkMapOf, decodedMap, encodedMap, joinDecoded, type MappedCode } from '../../syntax/source-map.ts';
import { type Minifier, minifierFor } from './minify.ts';
import type { Generate } from './output-format.ts';
import type { PluginSetup } from './plugins.ts';
import { type Bodies, mapToFiles, withBodies } from './reveal.ts';
import type { Run } from './run.ts';
import { isVerbatim } from './written-bundle.ts';

export async function finishChunk(
  skeleton: MappedCode,
  bodies: Bodies,
  minify: Minifier | undefined,
): Promise<MappedCode> {
  const whole = withBodies(skeleton.code, bodies);
  const minifying = minify?.(whole);
  const revealed = skeleton.map && mapToFiles(skeleton.code, skeleton.map, bodies);
  const minified = await minifying;
  const text = minified?.code ?? whole;
  const code = text.endsWith('\n') ? text : `${text}\n`;
  if (!revealed) return { code, map: undefined };

  const { sources, sourcesContent } = revealed;
  const { names, mappings } = encodedMap(
    minified?.map ? joinDecoded(revealed, decodedMap(minified.map)) : revealed,
  );
  return { code, map: { version: 3, sources, sourcesContent, names, mappings } };
}

/** Adds to a bundler's rendering what its hooks have left undone. */
export function finishing(
  generate: Generate,
  { options, cache }: Pick<Run, 'options' | 'cache'>,
  { bodies, finishesLate }: Pick<PluginSetup, 'bodies' | 'finishesLate'>,
): Generate {
  const minify = minifierFor(options, cache);
  return async (outputOptions) => {
    const output = await generate(outputOptions);
    const finished = output.map(async (file) => {
      if (file.type === 'asset' || isVerbatim(file)) return file;
      await bodies?.revealModules(file);
      if (!finishesLate) return file;
      const skeleton = { code: file.code, map: chunkMapOf(file.map) };
      const { code, map } = await finishChunk(
        skeleton,
        (await bodies?.take(file.fileName, skeleton)) ?? new Map(),
        minify,
      );
      // A copy would read every field, and some of Rolldown's are slow to get.
      return Object.assign(file, { code, map: map && file.map ? { ...file.map, ...map } : null });
    });
    return (await Promise.all(finished)) as RollupOutput['output'];
  };
}
