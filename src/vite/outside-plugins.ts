// Shows Vite the project's plugins and its services', which go by Quayside's ids.
import type { Plugin as RollupPlugin, ResolveIdResult, StringFilter } from 'rollup';
import type { Plugin } from 'vite';
import { BUILD_HOOKS, handlerOf, LATE_HOOKS, RENDER_HOOKS } from '../compile/link/hooks.ts';
import { describeError } from '../compile/link/rollup-logs.ts';
import { ModuleNotes } from '../compile/link/run.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { withSlashes } from '../files/paths.ts';
import { fileFilter } from '../globs/file-filter.ts';
import { isObject } from '../text/json.ts';
import { type ViteContext, viteIdOf, withOwnIds } from './context.ts';
import { VIRTUAL } from './names.ts';
import type { ViteProject } from './project.ts';
import { missingModule } from './resolvers.ts';

type Hook = RollupPlugin['resolveId' | 'load' | 'transform'];
type Handler = (this: unknown, ...args: unknown[]) => unknown;

export function forVite(plugin: RollupPlugin, project: ViteProject): Plugin {
  const { name, resolveId, load, transform } = plugin;
  const { names, step, options } = project;
  const call = (hook: Hook, context: ViteContext, ...args: unknown[]): unknown =>
    handlerOf(hook as Handler)?.apply(withOwnIds(context, project), args);
  const describe = (error: unknown, hook: string, id?: string): Diagnostic[] =>
    step.reading(({ modules: { sources } }) =>
      describeError(
        error,
        { sources, options, notes: new ModuleNotes() },
        { plugin: name, hook, ...(id && { id }) },
      ),
    );

  async function resolve(
    this: ViteContext,
    specifier: string,
    from: string | undefined,
    given: unknown,
  ): Promise<unknown> {
    if (specifier.startsWith(VIRTUAL)) return null;
    const importer = names.fromVite(from) ?? from;
    const { missing } = project;
    try {
      const result = (await call(resolveId, this, specifier, importer, given)) as ResolveIdResult;
      const found = typeof result === 'string' ? { id: result } : result;
      if (!found || ('external' in found && found.external)) return found;
      return { ...found, id: viteIdOf(found.id, this, project) };
    } catch (error) {
      const faults = step.reading(({ modules: { sources } }) =>
        describe(error, 'resolveId').map((each) => sources.atImport(each, importer, specifier)),
      );
      return viteIdOf(missingModule(specifier, importer, faults, missing), this, project);
    }
  }

  /** Vite would apply the hook's filter to its own id. `idAt` is the place of the id among the arguments. */
  function ofModules(hook: Hook, hookName: string, idAt: number): Handler {
    const filter = (typeof hook === 'object' ? hook.filter : undefined) as
      Record<string, StringFilter> | undefined;
    const [passesId, passesCode] = [testOf(filter?.['id'], matchesId), testOf(filter?.['code'], matchesCode)];
    return async function (...args) {
      const [context, viteId] = [this as ViteContext, args[idAt] as string];
      const id = names.fromVite(viteId);
      if (id === undefined || !passesId(withSlashes(id)) || !passesCode(args[0] as string)) return null;
      try {
        const result = await project.readingFor(context, viteId, () =>
          step.reading(() => call(hook, context, ...args.with(idAt, id))),
        );
        const made = typeof result === 'string' ? { code: result } : result;
        return isObject(made) ? { ...made, moduleType: 'js' } : made;
      } catch (error) {
        project.changes?.noteFailure(viteId);
        return project.tell(describe(error, hookName, id));
      }
    };
  }

  const members = (hook: Hook): object => (typeof hook === 'object' ? hook : {});
  return {
    ...Object.fromEntries(
      [...BUILD_HOOKS, ...RENDER_HOOKS, ...LATE_HOOKS].map((hook) => [hook, plugin[hook]]),
    ),
    name,
    resolveId: resolveId && { ...members(resolveId), handler: resolve },
    load: load && { ...members(load), filter: undefined, handler: ofModules(load, 'load', 0) },
    transform: transform && {
      ...members(transform),
      filter: undefined,
      handler: ofModules(transform, 'transform', 1),
    },
  } as Plugin;
}

type Pattern = string | RegExp;

function testOf(
  filter: StringFilter | undefined,
  matches: (glob: string) => (text: string) => boolean,
): (text: string) => boolean {
  const { include = [], exclude = [] } =
    typeof filter === 'string' || filter instanceof RegExp || Array.isArray(filter)
      ? { include: filter }
      : (filter ?? {});
  const testsOf = (patterns: Pattern | Pattern[]): ((text: string) => boolean)[] =>
    [patterns]
      .flat()
      .map((each) => (typeof each === 'string' ? matches(each) : (text) => text.search(each) !== -1));
  const [wanted, unwanted] = [testsOf(include), testsOf(exclude)];
  return (text) =>
    !unwanted.some((test) => test(text)) && (wanted.length === 0 || wanted.some((test) => test(text)));
}

const matchesId = (glob: string): ((id: string) => boolean) => fileFilter({ include: [glob] });
const matchesCode =
  (part: string) =>
  (code: string): boolean =>
    code.includes(part);
