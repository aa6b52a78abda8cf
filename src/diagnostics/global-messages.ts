// The message about a global of Node, with the remedy that suits each.
import type { Diagnostic, DiagnosticLevel } from './diagnostic.ts';
import { message } from './messages.ts';

const NODE_GLOBAL_USED = 2211;

/** Code that does in a browser what most callers want of the original. */
const STAND_INS = new Map([
  ['global', 'globalThis'],
  ['__dirname', "'/'"],
  ['__filename', "'/index.js'"],
  ['setImmediate', '(run, ...args) => setTimeout(run, 0, ...args)'],
  ['clearImmediate', 'clearTimeout'],
  ['process', '{ env: {}, argv: [], versions: {} }'],
  ['process.argv', '[]'],
  ['process.browser', 'true'],
  ['process.cwd', "() => '/'"],
  ['process.env', '{}'],
  ['process.nextTick', '(run, ...args) => queueMicrotask(() => run(...args))'],
  ['process.platform', "'browser'"],
  ['process.version', "''"],
  ['process.versions', '{}'],
  ['module.hot', 'undefined'],
  ['require.main', 'undefined'],
]);

const EMPTY_VALUES = { function: '() => {}', object: '{}', value: 'undefined' };

/** What code does with a global: `process.stdout.write()` needs a function at that path. */
export interface GlobalAccess {
  path: string[];
  needs: keyof typeof EMPTY_VALUES;
}

export function nodeGlobalUsed(level: DiagnosticLevel, { path, needs }: GlobalAccess): Diagnostic {
  const [name = ''] = path;
  const known = path.slice(0, 2).join('.');
  const subject = STAND_INS.has(known)
    ? known
    : name === 'process' || name === 'require'
      ? path.join('.')
      : name;
  const text = `"${subject}" is part of Node, so this code throws in a browser`;
  return message(2211, level, text, remedyFor(subject, EMPTY_VALUES[needs]));
}

/** Drops the warnings about the globals that some module supplies. */
export function withoutPolyfilled(
  diagnostics: Diagnostic[],
  isSupplied: (name: string) => boolean,
): Diagnostic[] {
  return diagnostics.filter(({ code, origin, message: text }) => {
    const name = code === NODE_GLOBAL_USED && !origin ? /\w+/.exec(text)?.[0] : undefined;
    return name === undefined || !isSupplied(name);
  });
}

function remedyFor(subject: string, emptyValue: string): string {
  const defining = (code: string): string =>
    `{ "${subject}": "${code}" } in \`define\` (in a config, \`compilerConfig.define\`)`;
  const standIn = STAND_INS.get(subject);
  if (standIn) return `Put ${defining(standIn)}.`;
  switch (subject) {
    case 'Buffer':
      return `Install "buffer", and set \`globalThis.Buffer\` to its \`Buffer\` in a module that is imported first.\nIf the page has it already, put ${defining('globalThis.Buffer')}.`;
    // Defining one of these would replace it in every CommonJS file too.
    case 'require':
      return 'An ES module has no `require`. Use `import`.';
    case 'module':
    case 'exports':
      return `An ES module has no \`${subject}\`. Use \`export\`.`;
    default:
      return `Put ${defining(emptyValue)}, or the code of a value that suits.`;
  }
}
