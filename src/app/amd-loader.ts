/** `module.uri` and `require.toUrl`, for the pages whose chunks use `import.meta.url` or the URL of an emitted file. */
const URLS = `
  module.uri = module.row && new URL(module.row[1], document.baseURI).href;
  locals[0].toUrl = (path) => new URL(path, module.uri).href;`;

/**
 * The page's AMD loader, as an expression that takes the table of modules, the dotted name of `define`, and under
 * Trusted Types what makes a URL trusted. A row of the table is `[id, url, integrity, aliases, isCrossOrigin]`.
 *
 * RequireJS will not do here. It runs a module as soon as it arrives, where this runs imports in the order
 * that they are written, as ES modules do. And this shows `define.amd` only to the scripts that it loads, so a
 * UMD library elsewhere on the page still sets its global.
 */
export const amdLoader = (withUrls: boolean): string => `((table, names, trust = String) => {
const rows = new Map(table.flatMap((row) => [row[0], ...row[3]].map((name) => [name, row])));
const modules = new Map();
const LOCALS = ['require', 'exports', 'module'];
const loadingId = () => document.currentScript && document.currentScript.dataset.module;
const find = (name, from = '') => {
  const path = name.startsWith('./') ? from.replace(/[^/]*$/, '') + name.slice(2) : name;
  const row = rows.get(path), id = row ? row[0] : path;
  return modules.get(id) || modules.set(id, { id, row }).get(id);
};
const define = (...given) => {
  const factory = given.pop(), id = typeof given[0] === 'string' ? given.shift() : loadingId();
  if (id) Object.assign(find(id), { needs: given[0] || LOCALS, factory });
};
Object.defineProperty(define, 'amd', { get: () => (loadingId() ? {} : undefined) });
const download = (module) => module.needs || (module.download = module.download || new Promise((onload, reject) => {
  if (!module.row) throw new Error('The module "' + module.id + '" is not defined');
  const [id, src, integrity, , isCrossOrigin] = module.row;
  const onerror = () => { module.download = null; reject(new Error('Cannot load ' + src)); };
  const script = Object.assign(document.createElement('script'), { src: trust(src), integrity, onload, onerror, crossOrigin: isCrossOrigin ? '' : null });
  script.dataset.module = id;
  document.head.append(script);
}));
const downloadAll = (names, from, seen) => Promise.all(names.map((name) => {
  const module = !LOCALS.includes(name) && find(name, from);
  if (!module || seen.has(module)) return;
  seen.add(module);
  return Promise.resolve(download(module)).then(() => downloadAll(module.needs || [], module.id, seen));
}));
const run = (module) => {
  if ('error' in module) throw module.error;
  if ('exports' in module) return module.exports;
  const { id, needs = [], factory } = module;
  if (!module.needs && !module.download) throw new Error('The module "' + id + '" is not loaded');
  module.exports = {};
  const locals = [requireFrom(id), module.exports, module];${withUrls ? URLS : ''}
  try {
    const values = needs.map((name) => locals[LOCALS.indexOf(name)] || run(find(name, id)));
    const result = typeof factory === 'function' ? factory(...values) : factory;
    return result === undefined ? module.exports : (module.exports = result);
  } catch (error) { throw (module.error = error); }
};
const requireFrom = (from) => (names, done = () => {}, failed) => typeof names === 'string' ? run(find(names, from))
  : void downloadAll(names, from, new Set()).then(() => names.map((name) => run(find(name, from)))).then((values) => done(...values), failed);
const last = names.pop();
names.reduce((owner, name) => owner[name] || (owner[name] = {}), window)[last] = window.define = define;
window.require = requireFrom('');
})`;
