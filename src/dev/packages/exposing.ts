// A later layer may need any module of an earlier one. So each chunk exports the variables of all its modules, and in a
// later layer a module is replaced by a stub that exports them again. Only Rollup knows what it will call a variable.
// So each module passes its exports to a made-up function, and after rendering that call becomes an `export`.
import type { EcmaScriptModule } from 'oxc-parser';

/** By this specifier a module imports itself, which names even a default export that has no name. */
export const SELF = '\0quayside:self';

export interface Exposed {
  /** The same in every run and every checkout. */
  key: string;
  /** What it exports of its own. */
  names: string[];
  /** Its statements that export from other modules. */
  reexports: string[];
}

export function exposedOf(key: string, { staticExports }: EcmaScriptModule, code: string): Exposed {
  const exposed: Exposed = { key, names: [], reexports: [] };
  for (const { start, end, entries } of staticExports) {
    // Oxc lists a name that is imported and then exported under its `import` statement.
    if (code.startsWith('export', start) && entries.every(({ moduleRequest }) => moduleRequest))
      exposed.reexports.push(code.slice(start, end));
    else exposed.names.push(...entries.map(({ exportName }) => exportName.name ?? 'default'));
  }
  return exposed;
}

/** The code to add to the module. No source may hold `marker`. */
export function exposingCall({ key, names }: Exposed, marker: string): string {
  const locals = names.map((_, index) => `__exposed${index}`);
  const specifiers = names.map((name, index) => `${JSON.stringify(name)} as ${locals[index]}`);
  const imports = names.length > 0 ? `import { ${specifiers.join(', ')} } from ${JSON.stringify(SELF)};` : '';
  return `\n;${imports}\n${marker}(${[`"${key}"`, ...locals].join(', ')});`;
}

/** Turns a rendered chunk's calls into exports, and gives the keys of the modules that it holds. */
export function withExports(rendered: string, marker: string): { code: string; keys: string[] } {
  const keys: string[] = [];
  const code = rendered.replace(
    new RegExp(String.raw`${marker}\("(\w+)"(.*)\);`, 'g'),
    (_, key: string, list: string) => {
      keys.push(key);
      return list
        .split(', ')
        .slice(1)
        .map((value, index) => {
          const alias = aliasOf(key, index);
          // A name from CommonJS is a property, and no variable.
          return /[.[]/.test(value)
            ? `export const ${alias} = ${value};`
            : `export { ${value} as ${alias} };`;
        })
        .join(' ');
    },
  );
  return { code, keys };
}

export function stubOf({ key, names, reexports }: Exposed, chunkUrl: string): string {
  const specifiers = names.map((name, index) => `${aliasOf(key, index)} as ${JSON.stringify(name)}`);
  const from = JSON.stringify(chunkUrl);
  return [`import ${from};`, `export { ${specifiers.join(', ')} } from ${from};`, ...reexports].join('\n');
}

function aliasOf(key: string, index: number): string {
  return `$${key}_${index}`;
}
