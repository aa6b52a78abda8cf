// Reveals and minifies chunks after the bundler has made them. The bundler then joins only the maps of the skeletons,
// which are small, and a warm build can finish a chunk again with other bodies.
import type { OutputChunk } from 'rollup';
import { chunkMapOf, encodedMap, joinMaps, type MappedCode } from '../../syntax/source-map.ts';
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
  const { names, mappings } = encodedMap(minified?.map ? joinMaps(revealed, minified.map) : revealed);
  return { code, map: { version: 3, sources, sourcesContent, names, mappings } };
}

/**
 * Adds to a bundler's rendering what its hooks have left undone. `whileMinifying` is called once every skeleton has
 * been taken, when this thread has only to wait.
 */
export function finishing(
  generate: Generate,
  { options, cache }: Pick<Run, 'options' | 'cache'>,
  { bodies, finishesLate }: Pick<PluginSetup, 'bodies' | 'finishesLate'>,
  whileMinifying: () => void,
): Generate {
  const minify = minifierFor(options, cache);
  return async (outputOptions) => {
    const output = await generate(outputOptions);
    const chunks = output.filter((file): file is OutputChunk => file.type === 'chunk' && !isVerbatim(file));
    for (const chunk of chunks) await bodies?.revealModules(chunk);
    if (!finishesLate) return output;

    const finished: Promise<unknown>[] = [];
    for (const chunk of chunks) {
      const skeleton = { code: chunk.code, map: chunkMapOf(chunk.map) };
      const hidden = (await bodies?.take(chunk.fileName, skeleton)) ?? new Map();
      // A copy would read every field, and some of Rolldown's are slow to get.
      const done = finishChunk(skeleton, hidden, minify).then(({ code, map }) =>
        Object.assign(chunk, { code, map: map && chunk.map ? { ...chunk.map, ...map } : null }),
      );
      done.catch(() => {});
      finished.push(done);
    }
    whileMinifying();
    await Promise.all(finished);
    return output;
  };
}
