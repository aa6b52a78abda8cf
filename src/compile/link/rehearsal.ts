import type { OutputOptions, Plugin, PluginContext } from 'rollup';
import type { EmittedFiles } from './emitted-files.ts';
import { RENDER_HOOKS, replaceHandlers } from './hooks.ts';
import { withMembers } from './outside-plugins.ts';

/** Keeps outside plugins out of the trial renderings that look for the right chunks, so that they see each output once. */
export class Rehearsal {
  isOn = false;
  /** What each plugin's `outputOptions` changed at the first trial of the current output. */
  readonly #changes = new Map<Plugin, OutputOptions>();

  nextOutput(): void {
    this.#changes.clear();
  }

  exclude(plugin: Plugin): Plugin {
    return withMembers(plugin, {
      ...replaceHandlers(plugin, RENDER_HOOKS, (handler, context, args) =>
        this.isOn ? null : handler.apply(context, args),
      ),
      // The options may decide the chunks, so the trials need them too.
      ...replaceHandlers(plugin, ['outputOptions'], (handler, context, [given]) => {
        const before = given as OutputOptions;
        if (!this.#changes.has(plugin)) {
          const copy = { ...before };
          this.#changes.set(
            plugin,
            difference(before, (handler.call(context, copy) ?? copy) as OutputOptions),
          );
        }
        return { ...before, ...this.#changes.get(plugin) };
      }),
    });
  }

  /** Rollup cannot render the URL of an asset with no source, and the hook that would set it does not run in a trial. */
  plugin({ unfinished }: EmittedFiles): Plugin {
    const fill = (context: PluginContext): void => {
      for (const reference of this.isOn ? unfinished : []) {
        try {
          context.setAssetSource(reference, reference);
        } catch {
          // It has got its source since it was emitted.
        }
      }
    };
    return {
      name: 'quayside:rehearsal',
      renderStart() {
        fill(this);
      },
    };
  }
}

function difference(before: OutputOptions, after: OutputOptions): OutputOptions {
  const keys = Object.keys({ ...before, ...after }) as (keyof OutputOptions)[];
  return Object.fromEntries(keys.filter((key) => before[key] !== after[key]).map((key) => [key, after[key]]));
}
