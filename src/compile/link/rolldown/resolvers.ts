// Shows Rolldown the resolving of the step for modules.
import type { PartialResolvedId, Plugin, PluginContext } from 'rollup';
import type { Imports } from '../../modules/resolve.ts';
import { dynamicResolver, lastResort } from '../imports.ts';
import type { Run } from '../run.ts';
import type { Graph } from './graph.ts';
import { isRequiredExternal, requiredExternal } from './interop.ts';

interface Question {
  isEntry: boolean;
  /** Rolldown's own addition to the options of `resolveId`. */
  kind?: string;
}

/**
 * One plugin to stand before the outside ones, and one for behind them. An import that no outside plugin has a say in
 * gets its whole answer from the first.
 */
export function resolvers(
  imports: Imports,
  run: Pick<Run, 'sources' | 'notes'>,
  graph: Graph,
  othersResolve: (specifier: string) => boolean,
): { first: Plugin; last: Plugin } {
  const unresolved = lastResort(imports, run);

  async function search(
    specifier: string,
    importer: string | undefined,
    { isEntry, kind }: Question,
  ): Promise<PartialResolvedId | undefined> {
    const id = await imports.findOwn(specifier, importer, isEntry);
    return id
      ? { id }
      : imports.findInstalled(specifier, importer, { isEntry, isRequire: kind === 'require-call' });
  }

  async function answer(
    context: PluginContext,
    specifier: string,
    importer: string | undefined,
    question: Question,
  ): Promise<PartialResolvedId | null> {
    if (isRequiredExternal(specifier)) return { id: specifier };
    if (importer !== undefined && imports.isLeftAlone(specifier, importer))
      return { id: specifier, external: true };
    const found = await (othersResolve(specifier)
      ? context.resolve(specifier, importer, { ...question, skipSelf: true })
      : search(specifier, importer, question));
    if (found) return found;
    // Only Rolldown knows whether a require() is inside `try`, where it may fail. It logs any other.
    return question.kind === 'require-call'
      ? null
      : unresolved(context, specifier, importer, question.isEntry);
  }

  const dynamic = dynamicResolver(imports);
  return {
    first: {
      name: 'quayside:imports',
      resolveId: {
        order: 'pre',
        async handler(specifier, importer, question) {
          const found = await answer(this, specifier, importer, question);
          if (!found) return null;
          if (!found.external) run.notes.addSpecifier(found.id, specifier);
          const isRequired = found.external && (question as Question).kind === 'require-call';
          return graph.note(isRequired ? { id: requiredExternal(found.id) } : found, specifier, importer);
        },
      },
      async resolveDynamicImport(request, importer, options) {
        const found = await dynamic.call(this, request, importer, options);
        return found && graph.note(found, String(request), importer);
      },
    },
    last: { name: 'quayside:own-modules', resolveId: { order: 'post', handler: search } },
  };
}
