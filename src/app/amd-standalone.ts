import type { ResolvedConfig } from '../container/config/resolve-config.ts';
import { urlOf } from '../files/paths.ts';

export interface Script {
  code: string;
  /** As JSON. */
  map: string | undefined;
}

/** An expression that takes the base path, the file's own URL, the id to run, and a function that defines every module. */
const RUNNER = `((base, uri, entry, defineAll) => {
const modules = new Map();
const absolute = (url) => new URL(url, location.origin).href;
const find = (name, from) => {
  const module = modules.get(name[0] === '.' ? decodeURIComponent(new URL(name, 'file:///' + from).pathname.slice(1)) : name);
  if (!module) throw new Error('The module "' + name + '" is not defined');
  return module;
};
const run = (module) => {
  if ('error' in module) throw module.error;
  if ('exports' in module) return module.exports;
  const load = (name) => run(find(name, module.id));
  const require = (names, done, failed) => void Promise.resolve().then(() => done(...names.map(load))).catch(failed);
  require.toUrl = (path) => new URL(path, absolute(base + module.id)).href;
  const locals = new Map([['require', require], ['exports', (module.exports = {})], ['module', module]]);
  try {
    module.factory(...module.needs.map((name) => locals.get(name) || load(name)));
    return module.exports;
  } catch (error) { throw (module.error = error); }
};
defineAll((id, ...rest) => modules.set(id, { id, factory: rest.pop(), needs: rest[0] || [], get uri() { return absolute(uri); } }));
run(find(entry));
})`;

/** One script that holds AMD chunks and runs the first. It needs no loader, so it works in a classic and in a module worker. */
export function standaloneAmd(
  entry: { id: string; fileName: string },
  parts: Script[],
  { amdDefine, server: { basePath } }: Pick<ResolvedConfig, 'amdDefine' | 'server'>,
): Script {
  const [root, ...members] = amdDefine.split('.');
  const owner = members.reduceRight((inner, name) => `{ ${name}: ${inner} }`, 'define');
  const values = [`${basePath}/`, urlOf(basePath, entry.fileName), entry.id].map((text) =>
    JSON.stringify(text),
  );
  let code = `${RUNNER}(${values.join(', ')}, (define) => ((${root}) => {\n`;
  const sections: unknown[] = [];
  for (const part of parts) {
    const offset = { line: code.split('\n').length - 1, column: 0 };
    if (part.map) sections.push({ offset, map: JSON.parse(part.map) as unknown });
    code += `${part.code.trimEnd()}\n;\n`;
  }
  return {
    code: `${code}})(${owner}));\n`,
    map: sections.length > 0 ? JSON.stringify({ version: 3, sections }) : undefined,
  };
}
