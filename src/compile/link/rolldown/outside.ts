import type { OutputBundle, Plugin, PluginContext } from 'rollup';
import { contextWith, replaceHandlers } from '../hooks.ts';
import { withMembers } from '../outside-plugins.ts';
import { bundleOf } from '../written-bundle.ts';
import { isRetry } from './order.ts';
import { RUNTIME } from './steps.ts';

/** The outside plugins, kept from what Rollup would not show them. */
export function outsideForRolldown(plugins: Plugin[]): Plugin[] {
  // `generateBundle` really runs when Rolldown has finished, and no longer adds what is emitted to its own bundle.
  const bundle: OutputBundle = {};
  return plugins.map((plugin) =>
    withMembers(plugin, {
      ...replaceHandlers(plugin, ['transform'], (handler, context, args) =>
        args[1] === RUNTIME ? null : handler.apply(context, args),
      ),
      ...replaceHandlers(plugin, ['renderError'], (handler, context, args) =>
        isRetry(args[0]) ? undefined : handler.apply(context, args),
      ),
      ...replaceHandlers(plugin, ['generateBundle'], (handler, context, [options, , isWrite]) =>
        handler.call(emittingInto(bundle, context), options, bundle, isWrite),
      ),
    }),
  );
}

function emittingInto(bundle: OutputBundle, context: PluginContext): PluginContext {
  return contextWith(context, {
    emitFile(file) {
      if (file.type === 'chunk') throw new Error('Cannot emit chunks after module loading has finished.');
      const reference = context.emitFile(file);
      const content = file.type === 'asset' ? (file.source ?? '') : file.code;
      Object.assign(
        bundle,
        bundleOf(new Map([[context.getFileName(reference), content]]), () => undefined),
      );
      return reference;
    },
  });
}
