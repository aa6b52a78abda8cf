// Keeps the closed parts of a script from Rollup: methods that use nothing of their module, and the table of a class's
// decorators. Rollup would drop nothing there and rename nothing, and most of its time goes to the trees that it builds.
import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import type { ClosedPart } from '../../lwc/transform/job.ts';
import { mappingsAround, mappingsWithin } from '../../syntax/cut-map.ts';
import { decodedChain, encodedMap } from '../../syntax/source-map.ts';
import { onlyPlaceOf } from '../../text/only-place.ts';
import { lowerMembers } from '../modules/lower-syntax.ts';
import type { Module } from '../modules/module.ts';
import type { CompileOptions } from '../options.ts';
import { type Body, literalStub, methodStub } from './reveal.ts';

/** The module with a stub in place of each part. `keep` takes what belongs there, and gives its marker. */
export function withoutClosedParts(
  module: Module,
  { target, sourcemap }: Pick<CompileOptions, 'target' | 'sourcemap'>,
  keep: (body: Body) => string,
): Module {
  let { code } = module;
  let map = sourcemap ? decodedChain(module.maps) : undefined;
  for (const part of module.closedParts ?? []) {
    // A part that a later edit has changed, as `define` may, is not found.
    const start = onlyPlaceOf(part.text, code);
    if (start === undefined) continue;
    const end = start + part.text.length;
    const body = bodyOf(part, map && mappingsWithin(map.lines, code, start, end), target);
    if (!body) continue;
    const stub = part.globals ? methodStub(keep(body), part.globals) : literalStub(keep(body));
    map &&= { ...map, lines: mappingsAround(map.lines, code, start, end, stub.length) };
    code = code.slice(0, start) + stub + code.slice(end);
  }
  return { ...module, code, maps: map ? [encodedMap(map)] : module.maps };
}

/** Nothing, if lowering it takes a helper. */
function bodyOf(
  { text, globals }: ClosedPart,
  lines: SourceMapSegment[][] | undefined,
  target: CompileOptions['target'],
): Body | undefined {
  if (!globals) return { body: text };
  const lowered = target ? lowerMembers(text, lines, target) : { code: text, lines };
  return lowered && { body: lowered.code, mappings: lowered.lines && encode(lowered.lines) };
}
