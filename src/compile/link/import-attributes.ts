import type { ModuleInfo, Plugin, PluginContext } from 'rollup';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { attributesPastTarget, importTypeUnknown } from '../../diagnostics/syntax-messages.ts';
import { writtenImports } from '../../lwc/written-imports.ts';
import { type Target, targetHas } from '../../syntax/targets.ts';
import type { Run } from './run.ts';

/** Refuses the imports with attributes that would not work in the output. */
export function importAttributes(
  { sources, notes, report }: Pick<Run, 'sources' | 'notes' | 'report'>,
  target: Target | undefined,
): Plugin {
  async function refuse(
    context: PluginContext,
    { id, importers, dynamicImporters }: ModuleInfo,
    problem: (specifier: string) => Diagnostic,
  ): Promise<void> {
    for (const importer of [...importers, ...dynamicImporters]) {
      let specifier = id;
      for (const written of writtenImports(sources.sourceOf(importer) ?? '', 'script'))
        if ((await context.resolve(written.specifier, importer))?.id === id) specifier = written.specifier;
      report.add(sources.atImport(problem(specifier), importer, specifier));
    }
  }

  /** Quayside would give LWC's form of a stylesheet or a template, or run a script, where the type asks for data. */
  function isLoadedAsType({ id, code }: ModuleInfo, type: string): boolean {
    if (type === 'json' || notes.broken.has(id)) return true;
    return !notes.compiled.has(id) && !id.endsWith('.json') && code !== sources.sourceOf(id);
  }

  return {
    name: 'quayside:import-attributes',

    async buildEnd(error) {
      for (const module of error ? [] : withAttributes(this)) {
        const { type = 'json' } = module.attributes;
        if (!module.isExternal && !isLoadedAsType(module, type))
          await refuse(this, module, (specifier) => importTypeUnknown(type, specifier));
      }
    },

    async renderStart({ format }) {
      if (format !== 'es' || target === undefined || targetHas(target, 'importAttributes')) return;
      for (const module of withAttributes(this).filter(({ isExternal }) => isExternal))
        await refuse(this, module, (specifier) => attributesPastTarget(String(target), specifier));
    },
  };
}

function withAttributes(context: PluginContext): ModuleInfo[] {
  return [...context.getModuleIds()]
    .flatMap((id) => context.getModuleInfo(id) ?? [])
    .filter(({ attributes }) => Object.keys(attributes).length > 0);
}
