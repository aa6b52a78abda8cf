import path from 'node:path';
import MagicString from 'magic-string';
import { typeStripper } from '../compile/modules/typescript.ts';
import { moduleNotFound } from '../diagnostics/messages.ts';
import { jsonExpression } from '../text/json.ts';
import { isWithin, portablePath } from '../files/paths.ts';
import { remember } from '../memo/remember.ts';
import { isPathSpecifier } from '../lwc/resolve/candidates.ts';
import { hintForSpecifier } from '../lwc/resolve/hints.ts';
import { implicitImportsOf, sourceKindOf, withoutScopedQuery } from '../lwc/source-kind.ts';
import { writtenImports } from '../lwc/written-imports.ts';
import { hasDefaultExport, parseAnyScript } from '../syntax/parse.ts';
import { reexport } from '../syntax/reexport.ts';
import { isTypeScript } from '../typescript/options.ts';
import type { Library } from './library.ts';

export const MODULES_FOLDER = 'modules';

/** The LWC modules that a library ships as sources. */
export interface SourceModules {
  /** The entry of each exposed module. */
  exposed: Map<string, string>;
  /** The JavaScript, HTML or CSS of every file that those lead to. */
  sources: Map<string, string>;
  /** The specifiers of the project's modules that some shipped file imports. */
  imported: Set<string>;
  /** The specifiers that no file of the project answers. */
  foreign: Set<string>;
  /** Where a file goes, for those of a module's own folder. */
  folders: Map<string, string>;
}

/** Follows the exposed modules to all that they need from the project, with types stripped. */
export async function findSourceModules({ container, view, report }: Library): Promise<SourceModules> {
  const { resolver, files } = view;
  const toJavaScript = typeStripper(view, container.compileOptions().typescript);
  const found: SourceModules = {
    exposed: new Map(),
    sources: new Map(),
    imported: new Set(),
    foreign: new Set(),
    folders: new Map(),
  };
  const pending = new Set<string>();
  const addModule = (specifier: string, file: string): void => {
    if (path.parse(file).name === path.basename(path.dirname(file)) || path.parse(file).name === 'index')
      found.folders.set(path.dirname(file), specifier);
    pending.add(file);
  };
  for (const specifier of container.config.library.expose) {
    const file = resolver.resolve(specifier, undefined);
    if (!file) report.add(moduleNotFound(specifier, hintForSpecifier(specifier, undefined, resolver, files)));
    else if (isOwn(file, view)) {
      addModule(specifier, file);
      found.exposed.set(specifier, file);
    }
  }
  for (const file of pending) {
    const source =
      (isTypeScript(file) ? (await toJavaScript(files.readText(file), file))?.code : undefined) ??
      files.readText(file);
    const kind = sourceKindOf(file);
    found.sources.set(file, source);
    for (const specifier of implicitImportsOf(file)) {
      const companion = path.join(path.dirname(file), withoutScopedQuery(specifier));
      if (files.kindOf(companion)) pending.add(companion);
    }
    for (const { specifier } of kind ? writtenImports(source, kind) : []) {
      const target = view.findFile(withoutScopedQuery(specifier), file);
      if (!target || !isOwn(target, view)) found.foreign.add(specifier);
      else if (isModuleSpecifier(specifier, file, view)) {
        addModule(specifier, target);
        found.imported.add(specifier);
      } else pending.add(target);
    }
  }
  return found;
}

function isOwn(file: string, { resolver: { ownership } }: Library['view']): boolean {
  return ownership.ownerOf(file) === ownership.project;
}

function isModuleSpecifier(specifier: string, importer: string, { resolver }: Library['view']): boolean {
  return (
    !isPathSpecifier(specifier) &&
    /^[^@/]+\/[^/]+$/.test(specifier) &&
    resolver.resolve(specifier, importer) !== undefined
  );
}

/**
 * Writes them as `namespace/name` folders, which any LWC tool can read. Imports by path or by alias lead to
 * where their files now are.
 */
export function addSourceModules(
  { exposed, sources, folders, imported }: SourceModules,
  { view, files, container }: Library,
): void {
  const placeOf = remember((file: string): string => {
    const [folder, specifier] =
      [...folders]
        .filter(([candidate]) => isWithin(candidate, file))
        .toSorted(([a], [b]) => b.length - a.length)[0] ?? [];
    const place = folder
      ? `${specifier}/${portablePath(folder, file)}`
      : `_shared/${portablePath(container.config.projectDir, file).replaceAll('../', '_/')}`;
    return `${MODULES_FOLDER}/${place.replace(/(?<=\.[cm]?)ts$/, 'js')}`;
  });
  const wayTo = (from: string, file: string): string =>
    path.posix.relative(path.posix.dirname(from), placeOf(file)).replace(/^(?!\.\.\/)/, './');

  for (const [file, source] of sources) {
    const kind = sourceKindOf(file);
    const edited = new MagicString(source);
    for (const { specifier, offset } of kind && kind !== 'template' ? writtenImports(source, kind) : []) {
      const target = view.findFile(specifier, file);
      const start = source.indexOf(specifier, offset);
      if (target && sources.has(target) && !isModuleSpecifier(specifier, file, view))
        edited.update(start, start + specifier.length, wayTo(placeOf(file), target));
    }
    files.set(placeOf(file), edited.toString());
  }
  // Other tools know a module only by the file that is named after its folder.
  for (const specifier of new Set([...exposed.keys(), ...imported])) {
    const file = view.resolver.resolve(specifier, undefined) ?? '';
    const usual = `${MODULES_FOLDER}/${specifier}/${path.posix.basename(specifier)}${sourceKindOf(file) === 'script' ? '.js' : path.extname(file)}`;
    if (placeOf(file) === usual) continue;
    const from = JSON.stringify(wayTo(usual, file));
    const hasDefault = hasDefaultExport(parseAnyScript(sources.get(file) ?? '').module);
    files.set(usual, sourceKindOf(file) === 'style' ? `@import ${from};\n` : reexport(from, hasDefault));
  }
}

/** Ships the default locale's value of each data module that the sources import, and returns the records that lead to them. */
export async function addProvidedValues(
  { foreign }: SourceModules,
  { provided, view, files }: Library,
): Promise<[specifier: string, file: string][]> {
  const records: [string, string][] = [];
  for (const specifier of [...foreign].filter((each) => each.startsWith('@salesforce/label/')).toSorted()) {
    const [json] = (await provided.find(specifier, undefined, view).catch(() => undefined))?.values ?? [];
    const file = `labels/${encodeURIComponent(path.posix.basename(specifier))}.js`;
    if (json === undefined) continue;
    files.set(file, `export default ${jsonExpression(json)};\n`);
    records.push([specifier, file]);
  }
  return records;
}
