import type { Plugin } from 'rollup';
import { cannotLower } from '../../diagnostics/messages.ts';
import { placed } from '../../diagnostics/place.ts';
import { stepMap } from '../../syntax/source-map.ts';
import type { Compilation } from '../compilation.ts';
import { HELPER_ID } from './oxc-runtime.ts';

/** Lowers each module to the target, as the last transform. */
export async function lowerSyntax(compilation: Compilation): Promise<Plugin | undefined> {
  const { target, sourcemap } = compilation.options;
  if (target === undefined) return undefined;

  const { transformSync } = await import('oxc-transform');
  const lower = (code: string): ReturnType<typeof transformSync> =>
    transformSync('module.js', code, { sourceType: 'module', target, sourcemap: sourcemap !== false });
  return {
    name: 'quayside:lower-syntax',

    transform: {
      order: 'post',
      handler(source, id) {
        if (id.startsWith(HELPER_ID)) return null;
        const { code, map, errors } = lower(source);
        for (const { message, labels } of errors) {
          const offset = source === compilation.sourceOf(id) ? labels[0]?.start : undefined;
          compilation.report.add(
            placed(cannotLower(String(target), message), compilation.nameOf(id), source, offset),
          );
        }
        return errors.length > 0 ? null : { code, map: stepMap(map ?? {}) };
      },
    },
  };
}
