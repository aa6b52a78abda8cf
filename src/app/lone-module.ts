// A module that imports nothing has nothing to bundle. It only has to be put into the output's format.
import MagicString from 'magic-string';
import { finishChunk } from '../compile/link/finish-chunks.ts';
import { minifierFor } from '../compile/link/minify.ts';
import { HELPER_PACKAGE } from '../compile/modules/ids.ts';
import { helperCode } from '../compile/modules/load.ts';
import { lowerSyntax } from '../compile/modules/lower-syntax.ts';
import { type Module, moduleOf, withEdits } from '../compile/modules/module.ts';
import type { CompileOptions } from '../compile/options.ts';
import { Report } from '../diagnostics/report.ts';
import { parseScript } from '../syntax/parse.ts';
import { replaceGlobals } from '../syntax/replace-globals.ts';
import { chainMaps, type MappedCode, mapOfEdits, withoutMapComment } from '../syntax/source-map.ts';

interface LoneModule {
  /** Its id in AMD. */
  specifier: string;
  /** What its map calls it. */
  name: string;
  source: string;
}

type Exports = [name: string, local: string][];

/** Nothing, if it takes a bundler after all. */
export async function loneChunk(
  { specifier, name, source }: LoneModule,
  options: CompileOptions,
): Promise<MappedCode | undefined> {
  const { replacements, target, format, amd } = options;
  const wantsMap = options.sourcemap !== false;
  const edited = replaceGlobals(withoutMapComment(source), replacements);
  const defined = { ...moduleOf(name, edited.toString()), maps: wantsMap ? [mapOfEdits(edited)] : [] };

  const faults = new Report();
  const unplaced = { nameOf: String, sourceOf: () => undefined };
  const lowered = target ? lowerSyntax(defined, target, wantsMap, unplaced, faults) : defined;
  const module =
    format === 'amd'
      ? asAmd(lowered, specifier, amd.define, wantsMap)
      : target
        ? asEsm(lowered, wantsMap)
        : lowered;
  if (!module || faults.failed) return undefined;

  const map = wantsMap ? { ...chainMaps(module.maps), sources: [name], sourcesContent: [source] } : undefined;
  return finishChunk({ code: module.code, map }, new Map(), minifierFor(options));
}

function asEsm(module: Module, wantsMap: boolean): Module | undefined {
  const edited = new MagicString(module.code);
  return unlink(edited, false, false) && withEdits(module, edited, wantsMap);
}

function asAmd(module: Module, id: string, define: string, wantsMap: boolean): Module | undefined {
  const edited = new MagicString(module.code);
  // With getters, an importer sees a variable's later values, as it does in an ES module.
  const getters = unlink(edited, true, false)?.map(
    ([name, local]) => `get ${JSON.stringify(name)}() { return ${local}; }`,
  );
  if (!getters) return undefined;
  edited
    .prepend(`${define}(${JSON.stringify(id)}, [], (function () { 'use strict';\n`)
    .append(
      `\nreturn Object.defineProperty({ ${getters.join(', ')} }, '__esModule', { value: true });\n}));\n`,
    );
  return withEdits(module, edited, wantsMap);
}

/**
 * Puts the helpers that lowering has brought in where they are imported, and gives the exports. With `asFunction`,
 * it leaves the body of a function. Nothing, if the module has any other import, or exports by more than a list.
 */
function unlink(edited: MagicString, asFunction: boolean, isHelper: boolean): Exports | undefined {
  const { staticImports, staticExports, dynamicImports, importMetas } = parseScript(edited.original).module;
  if (dynamicImports.length + importMetas.length > 0) return undefined;

  for (const { start, end, moduleRequest, entries } of staticImports) {
    const helper =
      (isHelper || moduleRequest.value.startsWith(HELPER_PACKAGE)) && helperValue(moduleRequest.value);
    if (!helper || !entries[0]) return undefined;
    edited.remove(start, end).prepend(`var ${entries[0].localName.value} = ${helper};\n`);
  }
  const exports: Exports = [];
  for (const { start, end, entries } of staticExports) {
    if (!edited.original.startsWith('export {', start)) return undefined;
    for (const { exportName, localName } of entries) {
      if (localName.name === null) return undefined;
      exports.push([exportName.name ?? 'default', localName.name]);
    }
    if (asFunction) edited.update(start, end, ';');
  }
  return exports;
}

function helperValue(specifier: string): string | undefined {
  const edited = new MagicString(helperCode(specifier));
  const [, local] = unlink(edited, true, true)?.find(([name]) => name === 'default') ?? [];
  return local && `(function () {\n${edited.toString()}\nreturn ${local};\n})()`;
}
