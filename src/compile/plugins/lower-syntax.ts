import type { Plugin } from 'rollup';
import { cannotLower } from '../../diagnostics/messages.ts';
import { placed } from '../../diagnostics/place.ts';
import { lowerLiterals } from '../../syntax/lower-literals.ts';
import { offsetOfByte } from '../../syntax/parse.ts';
import { joinMaps, mapOfEdits, stepMap } from '../../syntax/source-map.ts';
import { isTypeScript } from '../../typescript/options.ts';
import type { Compilation } from '../compilation.ts';
import { HELPER_ID } from './oxc-runtime.ts';

/** Lowers each module to the target, as the last transform. */
export async function lowerSyntax(compilation: Compilation): Promise<Plugin | undefined> {
  const { target, sourcemap } = compilation.options;
  if (target === undefined) return undefined;

  const { transformSync } = await import('oxc-transform');
  const lower = (code: string, name = 'module.js'): ReturnType<typeof transformSync> =>
    transformSync(name, code, { sourceType: 'module', target, sourcemap: sourcemap !== false });

  /** Earlier steps have moved the code, so the place comes from lowering the file as it is written. */
  function reportFaults(messages: string[], id: string): void {
    const source = compilation.markupKindOf(id) ? undefined : compilation.sourceOf(id);
    const written =
      source === undefined ? [] : lower(source, isTypeScript(id) ? 'module.ts' : 'module.js').errors;
    for (const message of new Set(messages)) {
      const problem = cannotLower(String(target), message);
      const places = written.filter((each) => each.message === message).map(({ labels }) => labels[0]?.start);
      for (const bytes of places.length > 0 ? places : [undefined])
        compilation.report.add(
          placed(problem, compilation.nameOf(id), source, offsetOfByte(bytes, source ?? '')),
        );
    }
  }

  return {
    name: 'quayside:lower-syntax',

    transform: {
      order: 'post',
      handler(source, id) {
        if (id.startsWith(HELPER_ID)) return null;
        const edited = lowerLiterals(source, target);
        const { code, map = {}, errors } = lower(edited?.toString() ?? source);
        if (errors.length > 0)
          return void reportFaults(
            errors.map(({ message }) => message),
            id,
          );
        return { code, map: edited ? joinMaps(mapOfEdits(edited), stepMap(map)) : stepMap(map) };
      },
    },
  };
}
