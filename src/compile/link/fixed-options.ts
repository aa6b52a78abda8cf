import type { OutputOptions, Plugin } from 'rollup';
import { outputOptionIgnored } from '../../diagnostics/messages.ts';
import type { Report } from '../../diagnostics/report.ts';
import { replaceHandlers } from './hooks.ts';
import { withMembers } from './outside-plugins.ts';

/** Quayside writes the files itself, and makes pages and `package.json` fields for the format that it asked for. */
const FIXED = ['dir', 'file', 'format'] as const;

/** Undoes, with a warning, what a plugin's `outputOptions` does to the options that only the config decides. */
export function withFixedOptions(plugin: Plugin, report: Report): Plugin {
  const members = replaceHandlers(plugin, ['outputOptions'], (handler, context, [given]) => {
    const before = { ...(given as OutputOptions) };
    const after = (handler.call(context, given) ?? given) as OutputOptions;
    const changed = FIXED.filter((option) => after[option] !== before[option]);
    report.add(...changed.map((option) => outputOptionIgnored(plugin.name, option)));
    return { ...after, ...Object.fromEntries(changed.map((option) => [option, before[option]])) };
  });
  return withMembers(plugin, members);
}
