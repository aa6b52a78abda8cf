// What makes a Rollup run compile one file, and leave each import to the browser.
import path from 'node:path';
import MagicString from 'magic-string';
import type { Plugin, PluginContext } from 'rollup';
import type { Run } from '../compile/link/run.ts';
import { sourceKindOf, withoutScopedQuery } from '../lwc/source-kind.ts';
import { literalText, offsetsOf, parseAnyScript, requiredBy, visitAround } from '../syntax/parse.ts';

export interface ModuleLinks {
  /** The URL of a module, which is served from then on. */
  urlOf: (id: string) => string;
  isUrl: (specifier: string) => boolean;
  clientUrl: string;
}

const FROM_COMMONJS = '\0quayside:from-commonjs:';

function isCommonJs(id: string, run: Run): boolean {
  return (
    run.sources.mayBeCommonJs(id) &&
    (id.endsWith('.cts')
      ? /\bexport\s*=|\bexports\b/.test(run.sources.sourceOf(id) ?? '')
      : !parseAnyScript(run.sources.sourceOf(id) ?? '').module.hasModuleSyntax)
  );
}

/** Resolves as a build does, and puts URLs in place of the results. So each module runs once, whoever imports it. */
export function linkImports(entry: string, links: ModuleLinks, run: Run): Plugin {
  return {
    name: 'quayside:link-imports',

    async resolveId(specifier, importer, options) {
      if (importer === undefined && specifier === entry) return entry;
      if (links.isUrl(specifier)) return { id: specifier, external: 'absolute' };
      const resolved = await this.resolve(specifier, importer, { ...options, skipSelf: true });
      // Quayside's own small modules hold no state. And a plugin that only asks wants to hear of the file.
      const isImport =
        typeof this.getModuleInfo(importer ?? '')?.code === 'string' ||
        options.custom?.['node-resolve']?.isRequire;
      if (!resolved || resolved.external || resolved.id.startsWith('\0quayside:') || !isImport)
        return resolved;
      if (options.custom?.['node-resolve']?.isRequire)
        return { ...resolved, meta: { url: links.urlOf(resolved.id) } };
      if (isCommonJs(resolved.id, run))
        return { id: FROM_COMMONJS + links.urlOf(resolved.id), syntheticNamedExports: '__exports' };
      // Whatever the file is, its URL gives a script.
      return { id: links.urlOf(resolved.id), external: 'absolute', attributes: {} };
    },

    load(id) {
      if (!id.startsWith(FROM_COMMONJS)) return null;
      return `import { load } from ${JSON.stringify(id.slice(FROM_COMMONJS.length))};
export const __exports = load();
export default __exports?.__esModule && 'default' in __exports ? __exports.default : __exports;`;
    },
  };
}

/** The last step on the file: CommonJS becomes a module, and a template or stylesheet makes itself known to the page's script. */
export function finishModule(entry: string, links: ModuleLinks, run: Run): Plugin {
  return {
    name: 'quayside:finish-module',

    // A file that held only types is an empty module, and that is no fault.
    onLog: (_level, { code }) => code !== 'EMPTY_BUNDLE',

    async transform(code, id) {
      if (id !== entry || run.notes.broken.has(id)) return null;
      const edited = new MagicString(code);
      if (isCommonJs(id, run)) await wrapCommonJs(this, edited, id, run);
      // Rollup leaves the attributes of a dynamic import as they are written.
      visitAround(parseAnyScript(code).program, offsetsOf(/\bimport\b/g, code), (node) => {
        if (node.type === 'ImportExpression' && node.options && literalText(node.source)?.startsWith('.'))
          edited.update(node.options.start, node.options.end, '{}');
        return false;
      });
      const kind = run.notes.isMarkup(id) && sourceKindOf(withoutScopedQuery(id));
      const exported = kind && [...code.matchAll(/^ *export default (.*?);?$/gm)].at(-1);
      if (exported) {
        const [name, flag] =
          kind === 'template'
            ? ['hotTemplate', hasManualDom(id, run)]
            : ['hotStyle', id !== withoutScopedQuery(id)];
        edited.overwrite(
          exported.index,
          exported.index + exported[0].length,
          `export default __${name}(import.meta.url, ${exported[1]}, ${flag});`,
        );
        edited.append(`\nimport { ${name} as __${name} } from ${JSON.stringify(links.clientUrl)};`);
      }
      return edited.hasChanged()
        ? { code: edited.toString(), map: edited.generateMap({ hires: 'boundary' }) }
        : null;
    },
  };
}

/** A `renderedCallback` that reaches into the DOM mostly does so once, and would not do it again after a swap. */
function hasManualDom(template: string, run: Run): boolean {
  const folder = path.dirname(template);
  const scripts = [...run.sources.files.list(folder).keys()].filter(
    (name) => sourceKindOf(name) === 'script',
  );
  const reachesIn = (source = ''): boolean =>
    source.includes('renderedCallback') && /\b(?:querySelector(?:All)?|refs)\b/.test(source);
  return (
    /\slwc:dom\b/.test(run.sources.sourceOf(template) ?? '') ||
    scripts.some((name) => reachesIn(run.sources.files.peekText(path.join(folder, name))))
  );
}

/** Its `load` runs it on the first call, as `require` would. */
async function wrapCommonJs(
  context: PluginContext,
  edited: MagicString,
  id: string,
  run: Run,
): Promise<void> {
  const specifiers = new Set<string>();
  visitAround(parseAnyScript(edited.original).program, offsetsOf(/\brequire\b/g, edited.original), (node) => {
    const request = requiredBy(node);
    const specifier = request && literalText(request);
    if (specifier !== undefined) specifiers.add(specifier);
    return false;
  });
  const cases: string[] = [];
  for (const specifier of specifiers) {
    const resolved = await context.resolve(specifier, id, {
      custom: { 'node-resolve': { isRequire: true } },
    });
    const url = resolved?.external ? resolved.id : (resolved?.meta['url'] as string | undefined);
    if (!resolved || url === undefined) continue;
    const name = `__required${cases.length}`;
    const value = isCommonJs(resolved.id, run)
      ? `${name}.load()`
      : resolved.id.endsWith('.json')
        ? `${name}.default`
        : `{ __esModule: true, ...${name} }`;
    edited.append(`\nimport * as ${name} from ${JSON.stringify(url)};`);
    cases.push(`if (id === ${JSON.stringify(specifier)}) return ${value};`);
  }
  edited
    .prepend('function __run(module, exports, require, global) {')
    .appendLeft(edited.original.length, '\n}').append(`
var __module;
function __require(id) { ${cases.join(' ')} throw new Error('Cannot find module ' + id); }
export function load() {
  if (!__module) { __module = { exports: {} }; __run.call(__module.exports, __module, __module.exports, __require, globalThis); }
  return __module.exports;
}`);
  if (edited.original.startsWith('#!')) edited.update(0, 2, '//');
}
