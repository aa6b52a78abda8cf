import { randomBytes } from 'node:crypto';
import type { Plugin } from 'rolldown';
import { LOG, WARNING } from '../../../diagnostics/diagnostic.ts';
import { bundlerSaid } from '../../../diagnostics/messages.ts';
import { placed } from '../../../diagnostics/place.ts';
import { topLevelThisIn } from '../../../syntax/node-globals.ts';
import { isHarmlessInPackage } from '../rollup-logs.ts';
import type { Run } from '../run.ts';

/** What Rolldown is to write for a module's own `this`. Finding this name spares a search of every module's tree. */
export const TOP_LEVEL_THIS = `__this_${randomBytes(6).toString('hex')}`;
// It is as long as the name, so the source map stays right.
const UNDEFINED = '(void 0)'.padEnd(TOP_LEVEL_THIS.length);

const TEXT = "The 'this' keyword is equivalent to 'undefined' at the top level of an ES module";

/** Rollup warns of a `this` that is undefined, and Rolldown does not. */
export function topLevelThis({ sources, report }: Pick<Run, 'sources' | 'report'>): Plugin {
  return {
    name: 'quayside:top-level-this',
    renderChunk: {
      order: 'pre',
      filter: { code: TOP_LEVEL_THIS },
      handler(chunk, { modules }) {
        for (const [id, { code }] of Object.entries(modules)) {
          const source = code?.includes(TOP_LEVEL_THIS) ? sources.sourceOf(id) : undefined;
          if (source === undefined) continue;
          const level = isHarmlessInPackage({ code: 'THIS_IS_UNDEFINED' }, id, sources) ? LOG : WARNING;
          for (const offset of topLevelThisIn(source))
            report.add(placed(bundlerSaid(level, TEXT), sources.nameOf(id), source, offset));
        }
        return { code: chunk.replaceAll(TOP_LEVEL_THIS, UNDEFINED), map: null };
      },
    },
  };
}
