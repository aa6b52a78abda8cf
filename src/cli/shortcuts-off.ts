import type { ShortcutOff } from '../diagnostics/shortcut-log.ts';

const MOST_REASONS = 5;

/** The part of `--profile` that says which short cuts were off, and why. */
export function describeShortcuts(entries: ShortcutOff[]): string {
  if (entries.length === 0) return 'No short cut was off.';
  const lines = [...new Set(entries.map(({ name }) => name))].flatMap((name) => {
    const own = entries.filter((entry) => entry.name === name);
    const forSome = own.filter(({ files }) => files !== undefined);
    const others = forSome.slice(MOST_REASONS);
    const total = countFiles(forSome);
    return [
      ...own.filter(({ files }) => files === undefined).map(({ reason }) => `  ${name}: ${reason}`),
      ...(total > 0 ? [`  ${name}, for ${total} file${total === 1 ? '' : 's'}:`] : []),
      ...forSome.slice(0, MOST_REASONS).map(({ reason, files }) => `    ${files} with ${reason}`),
      ...(others.length > 0 ? [`    ${countFiles(others)} for other reasons`] : []),
    ];
  });
  return ['Short cuts that were off', ...lines].join('\n');
}

function countFiles(entries: ShortcutOff[]): number {
  return entries.reduce((sum, { files = 0 }) => sum + files, 0);
}
