import type { GetModuleInfo, ModuleInfo, Plugin } from 'rollup';
import { messageOf } from '../../../diagnostics/diagnostic.ts';
import { placed } from '../../../diagnostics/place.ts';
import { runsOutOfOrder } from '../../../diagnostics/syntax-messages.ts';
import { remember } from '../../../memo/remember.ts';
import { isEngineSpecifier } from '../../../syntax/plain-classes.ts';
import { bundledOrder, runOrder } from '../order/graph.ts';
import { nameInMessage } from '../order/keep-order.ts';
import { type ActualOrder, type Chunks, OrderCheck } from '../order/order-check.ts';
import type { Run } from '../run.ts';

const TO_BE_WRAPPED = 'The modules are to be wrapped';
const EXTERNAL_HINT =
  "Rolldown runs external modules first. Bundle the second module too, or set `bundler` to 'rollup'.";

/**
 * Rolldown can keep the language's order by wrapping modules in functions, but that makes the bundle larger. So it is
 * first tried without. If modules could tell the difference, that attempt ends before anything is minified.
 */
export class OrderKeeper {
  /** Whether Rolldown is to wrap the modules. */
  isStrict = false;
  readonly #run: Pick<Run, 'sources' | 'notes' | 'report'>;

  constructor(run: Pick<Run, 'sources' | 'notes' | 'report'>) {
    this.#run = run;
  }

  /** For one attempt. It must come before every other plugin. */
  plugin(infoOf: GetModuleInfo, onAccepted: () => Promise<void> | undefined): Plugin {
    let isAccepted: boolean | undefined;
    return {
      name: 'quayside:keep-order',
      renderStart: () => (isAccepted = undefined),
      renderChunk: {
        order: 'pre',
        handler: (_code, _chunk, _options, { chunks }) => {
          const isFirst = isAccepted === undefined;
          isAccepted ??= this.isStrict || this.#accepts(chunks, remember(infoOf));
          if (isAccepted) return isFirst ? onAccepted() : undefined;
          this.isStrict = true;
          throw new Error(TO_BE_WRAPPED);
        },
      },
    };
  }

  #accepts(chunks: Chunks, infoOf: GetModuleInfo): boolean {
    const { notes, report, sources } = this.#run;
    const [only, another] = Object.values(chunks);
    // Inside one chunk, Rolldown has the language's order.
    if (!another && only?.imports.every(isEngineSpecifier)) return true;
    const isCommonJs = (id: string): boolean =>
      (infoOf(id) as (ModuleInfo & { inputFormat: string }) | null)?.inputFormat === 'cjs';
    const isExternal = (id: string): boolean => infoOf(id)?.isExternal ?? false;
    const check = new OrderCheck(infoOf, chunks, {
      isMarkup: notes.isMarkup,
      isApplication: true,
      isCommonJs,
    });
    const all = Object.values(chunks).flatMap(({ moduleIds }) => moduleIds);
    const required = new Set(
      runOrder(all.filter(isCommonJs), check.importsOf).filter((id) => !isExternal(id)),
    );
    const actualOrder = required.size > 0 ? withRequired(required, check) : bundledOrder;

    const isOwnOrderKept = !check.misordered(chunks, false, (...args) =>
      actualOrder(...args).filter((id) => !isExternal(id)),
    )[0];
    const withExternalsFirst: ActualOrder = (start, _, expected) => [
      ...bundledOrder(start, chunks).filter(isExternal),
      ...expected.filter((id) => !isExternal(id)),
    ];
    for (const { inversions } of check.misordered(
      chunks,
      false,
      isOwnOrderKept ? actualOrder : withExternalsFirst,
    )) {
      for (const { late, early } of inversions) {
        const [first, second] = [
          nameInMessage(late, sources.projectDir),
          nameInMessage(early, sources.projectDir),
        ];
        const problem = runsOutOfOrder(first, second, EXTERNAL_HINT);
        report.add(isExternal(late) ? problem : placed(problem, sources.nameOf(late)));
      }
    }
    return isOwnOrderKept;
  }
}

/** Whether an error is only the end of the first attempt. */
export function isRetry(error: unknown): boolean {
  return messageOf(error).includes(TO_BE_WRAPPED);
}

/** CommonJS files, and all that they require, are functions. Each is called by the chunks that import it, at its place. */
function withRequired(required: ReadonlySet<string>, { importsOf }: OrderCheck): ActualOrder {
  return (start, chunks, expected) => {
    const places = new Map(expected.map((id, place) => [id, place]));
    const placeOf = (id: string): number => places.get(id) ?? -1;
    const modulesOf = (name: string): string[] => {
      const own = Object.hasOwn(chunks, name)
        ? chunks[name]?.moduleIds.filter((id) => !required.has(id))
        : undefined;
      if (!own) return [name];
      const called = runOrder(
        own.flatMap(importsOf).filter((id) => required.has(id)),
        importsOf,
      ).toSorted((a, b) => placeOf(b) - placeOf(a));
      const merged: string[] = [];
      for (const id of own) {
        while (called.length > 0 && placeOf(called.at(-1) ?? '') < placeOf(id))
          merged.push(called.pop() ?? '');
        merged.push(id);
      }
      return [...merged, ...called.toReversed()];
    };
    const files = runOrder([start], (name) => (Object.hasOwn(chunks, name) && chunks[name]?.imports) || []);
    return [...new Set(files.flatMap(modulesOf))];
  };
}
