import path from 'node:path';
import type { Plugin, PluginContext, RollupError } from 'rollup';
import { missingExport } from '../../diagnostics/messages.ts';
import { placed } from '../../diagnostics/place.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { parseScript } from '../../syntax/parse.ts';
import type { Run } from './run.ts';

type Checking = Pick<Run, 'sources' | 'notes' | 'report'>;

interface ImportedName {
  name: string;
  offset: number;
  specifier: string;
}

/** When Rollup stops at an import of a name that is not exported, this reports all of them, in the sources. */
export function checkExports(run: Checking): Plugin {
  return {
    name: 'quayside:check-exports',
    buildEnd(error: RollupError | undefined) {
      return error?.code === 'MISSING_EXPORT' ? reportMissingExports(this, run, [error]) : undefined;
    },
  };
}

/** A module whose error this has explained is marked as broken. */
export async function reportMissingExports(
  context: PluginContext,
  run: Checking,
  errors: RollupError[],
): Promise<void> {
  const { sources, notes, report } = run;
  for (const id of context.getModuleIds()) {
    const found = await reportMissing(context, run, id);
    if (found && errors.some((error) => error.id === id)) notes.broken.add(id);
  }
  for (const { id, binding, exporter: exporterId = '' } of errors) {
    // A tag, or the start of a page, imports a component from generated code. The fault is in the component.
    const exporter = sources.fileOf(exporterId);
    if (!exporter || binding !== 'default' || !id || notes.broken.has(id)) continue;
    const [specifier = path.basename(exporter)] = notes.specifiers.get(exporter) ?? [];
    const problem = missingExport('default', specifier, 'Write `export default` before it.');
    report.add(placed(problem, sources.nameOf(exporter)));
    notes.broken.add(id);
  }
}

async function reportMissing(
  context: PluginContext,
  { sources, notes, report }: Checking,
  id: string,
): Promise<boolean> {
  const source = /\.m?js$/.test(id) && !notes.broken.has(id) ? sources.sourceOf(id) : undefined;
  if (source === undefined) return false;
  let found = false;
  for (const { name, offset, specifier } of importedNames(source)) {
    // The compiler takes the decorators out of an import from the engine.
    if (specifier === 'lwc' && /^(?:api|track|wire)$/.test(name)) continue;
    const resolved = await context.resolve(specifier, id);
    const exporter = resolved && !resolved.external ? context.getModuleInfo(resolved.id) : null;
    const exported = exporter?.exports;
    if (!exported || exporter.syntheticNamedExports || exported.includes(name) || exported.includes('*'))
      continue;
    const problem = missingExport(name, specifier, didYouMean(name, exported));
    report.add(placed(problem, sources.nameOf(id), source, offset));
    found = true;
  }
  return found;
}

function importedNames(source: string): ImportedName[] {
  const { staticImports, staticExports } = parseScript(source).module;
  const imported = staticImports.flatMap(({ moduleRequest, entries }) =>
    entries
      // Like Rollup, pass over a name that the module never uses.
      .filter(
        ({ importName, localName }) =>
          String(importName.kind) !== 'NamespaceObject' && source.split(localName.value).length > 2,
      )
      .map(({ importName, localName }) => ({
        name: importName.name ?? 'default',
        offset: importName.start ?? localName.start,
        specifier: moduleRequest.value,
      })),
  );
  const passedOn = staticExports.flatMap(({ entries }) =>
    entries.flatMap(({ importName: { name, start }, moduleRequest }) =>
      name !== null && start !== null && moduleRequest
        ? [{ name, offset: start, specifier: moduleRequest.value }]
        : [],
    ),
  );
  return [...imported, ...passedOn];
}
