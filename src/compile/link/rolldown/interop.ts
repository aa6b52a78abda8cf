// Rolldown has its own support for CommonJS. This makes it draw the line between the two kinds of module where Rollup does.
import MagicString from 'magic-string';
import type { Plugin } from 'rollup';
import {
  literalText,
  offsetsOf,
  parseAnyScript,
  parseScript,
  requiredBy,
  visitAround,
} from '../../../syntax/parse.ts';
import { isEngineSpecifier } from '../../../syntax/plain-classes.ts';
import { replaceGlobals } from '../../../syntax/replace-globals.ts';
import { isDeclared } from '../../../syntax/scope.ts';
import { mapOfEdits } from '../../../syntax/source-map.ts';
import { EMPTY_MODULE } from '../../modules/node-resolver.ts';
import type { Run } from '../run.ts';

export const ENGINE = 'lwc';
const REQUIRED_PREFIX = '\0quayside:required:';
const IN_COMMONJS = new Map([['global', 'globalThis']]);
// Rolldown would put a function of its own there, so that `typeof require` is never "undefined".
const GLOBAL_REQUIRE = 'globalThis.require';
const IN_MODULE = new Map([['require', GLOBAL_REQUIRE]]);

/** Rendered code with `require` as its author wrote it. It is for reading, not for the output. */
export function withPlainRequire(rendered: string): string {
  return rendered.replaceAll(GLOBAL_REQUIRE, 'require');
}

/** The id of a module through which CommonJS gets an external. A browser has no `require` to load it with. */
export function requiredExternal(id: string): string {
  return REQUIRED_PREFIX + id;
}

/** The code of the modules that only Rolldown needs, or needs in another form. */
export function interopCode(id: string): string | undefined {
  // Any name can be imported from CommonJS.
  if (id === EMPTY_MODULE) return 'module.exports = {};';
  if (!isRequiredExternal(id)) return undefined;
  const external = id.slice(REQUIRED_PREFIX.length);
  const exported = isEngineSpecifier(external) ? '*' : '{ default as "module.exports" }';
  return `export ${exported} from ${JSON.stringify(external)};`;
}

function isCommonJs(id: string, code: string, { sources }: Pick<Run, 'sources'>): boolean {
  return sources.mayBeCommonJs(id) && !parseAnyScript(code).module.hasModuleSyntax;
}

export function isValidCommonJs(id: string, code: string, run: Pick<Run, 'sources'>): boolean {
  return run.sources.mayBeCommonJs(id) && parseScript(code, 'commonjs').errors.length === 0;
}

/** No resolver hears of the engine, so none could lead a require() of it to `requiredExternal`. */
function requireEngineThroughModule(code: string, edited: MagicString): void {
  const offsets = offsetsOf(/\blwc\b/g, code);
  if (offsets.length === 0) return;
  visitAround(parseAnyScript(code).program, offsets, (node, ancestors) => {
    const request = requiredBy(node);
    if (request && literalText(request) === ENGINE && !isDeclared('require', ancestors, node))
      edited.overwrite(request.start, request.end, JSON.stringify(requiredExternal(ENGINE)));
    return false;
  });
}

export function isRequiredExternal(id: string): boolean {
  return id.startsWith(REQUIRED_PREFIX);
}

export function interop(run: Pick<Run, 'sources' | 'notes' | 'options'>): Plugin {
  return {
    name: 'quayside:interop',
    transform(code, id) {
      if (run.notes.isMarkup(id) || !/\b(?:global|require|module|exports)\b/.test(code)) return null;
      const isModule = !isCommonJs(id, code, run);
      const mentions = isModule ? /\brequire\b/.test(code) : /\bglobal\b/.test(code);
      const edited = mentions
        ? replaceGlobals(code, isModule ? IN_MODULE : IN_COMMONJS)
        : new MagicString(code);
      if (!isModule) requireEngineThroughModule(code, edited);
      // Rolldown takes a file with no export for CommonJS if it mentions `module` or `exports`.
      if (isModule && !parseScript(code).module.staticExports[0]) edited.append('\nexport {};');
      if (!edited.hasChanged()) return null;
      return { code: edited.toString(), map: run.options.sourcemap ? mapOfEdits(edited) : null };
    },
  };
}
