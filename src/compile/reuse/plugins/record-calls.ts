import type { Plugin, PluginContext } from 'rollup';
import { sourceKindOf, withoutScopedQuery } from '../../../lwc/source-kind.ts';
import { isObject } from '../../../text/json.ts';
import { replaceHandlers } from '../../link/hooks.ts';
import { withMembers } from '../../link/outside-plugins.ts';
import type { Run } from '../../link/run.ts';
import type { PluginFault } from '../obstacles.ts';
import {
  copyOf,
  digestOf,
  digestOfResult,
  isData,
  isEdited,
  storeArgument,
  type StoredArgument,
} from './call-data.ts';
import { CHECKED_HOOKS, type CheckedHook } from './checked-plugins.ts';
import { callMember, isCheckable, watchedContext } from './watched-context.ts';

/** One call of a hook. A run's calls are stored in the order in which they began. */
export interface StoredCall {
  /** The plugin's place in the list. */
  plugin: number;
  hook: CheckedHook;
  /** `true` stands for the text of the module's file. */
  args: (StoredArgument | true)[];
  /** What the plugin did through its context: the member, a digest of its arguments, and its answer. */
  deeds: [member: string, digest: string, answer?: unknown][];
  /** A digest of the result. */
  result: string;
  /** How many calls had begun when it ended. Those after them may depend on it. */
  end: number;
}

type Handler = (this: PluginContext, ...args: unknown[]) => unknown;

/** The check has input options of its own for `buildStart`. */
export function storedFor(hook: CheckedHook, args: unknown[]): StoredArgument[] {
  return hook === 'buildStart' ? [] : args.map(storeArgument);
}

/** The module that a call loads or transforms. */
export function moduleIn(hook: CheckedHook, args: readonly unknown[]): string | undefined {
  const id = hook === 'load' ? args[0] : hook === 'transform' ? args[1] : undefined;
  return typeof id === 'string' ? id : undefined;
}

/** The text of a call's module, if that is a template or a stylesheet. Only those can be edited without a linking. */
export function markupIn(id: string | undefined, sources: Run['sources']): string | undefined {
  const kind = id === undefined ? undefined : sourceKindOf(withoutScopedQuery(id));
  return id !== undefined && (kind === 'template' || kind === 'style') ? sources.sourceOf(id) : undefined;
}

/** Notes the calls of the checked plugins in one linking. It changes nothing that they see or give. */
export class CallRecorder {
  readonly calls: StoredCall[] = [];
  /** The templates and stylesheets that a plugin has had a part in. */
  readonly alteredMarkup = new Set<string>();
  /** The first thing that a later build could not check. */
  fault: PluginFault | undefined;
  readonly #run: Pick<Run, 'sources' | 'options'>;

  constructor(run: Pick<Run, 'sources' | 'options'>) {
    this.#run = run;
  }

  watch(plugin: Plugin, index: number): Plugin {
    return withMembers(
      plugin,
      replaceHandlers(plugin, CHECKED_HOOKS, (handler, context, args, hook) => {
        if (this.fault) return handler.apply(context, args);
        const call: StoredCall = { plugin: index, hook, args: [], deeds: [], result: '', end: 0 };
        return this.#record(call, plugin.name, handler, context, args);
      }),
    );
  }

  #record(
    call: StoredCall,
    plugin: string,
    handler: Handler,
    context: PluginContext,
    args: unknown[],
  ): unknown {
    const { hook } = call;
    const id = moduleIn(hook, args);
    const stored = storedFor(hook, args);
    const isFileText = hook === 'transform' && id !== undefined && args[0] === this.#run.sources.sourceOf(id);
    call.args = isFileText ? [true, ...stored.slice(1)] : stored;
    this.calls.push(call);

    const watchedArgs = args.map((value, index) =>
      watchedArgument(
        value,
        stored[index],
        (field) => (this.fault ??= { kind: 'argument', plugin, hook, field }),
      ),
    );
    const watched = watchedContext(context, (member, given) =>
      this.#deed(call, plugin, context, member, given),
    );
    const finish = (result: unknown): unknown => {
      call.end = this.calls.length;
      const source = result === null || result === undefined ? undefined : markupIn(id, this.#run.sources);
      const digest = digestOfResult(result, source);
      if (digest === undefined) this.fault ??= { kind: 'no data', plugin, hook };
      if (stored.some((each, index) => isEdited(each, args[index])))
        this.fault ??= { kind: 'edits arguments', plugin, hook };
      call.result = digest ?? '';
      if (id !== undefined && source !== undefined && this.#alters(result, source))
        this.alteredMarkup.add(withoutScopedQuery(id));
      return result;
    };
    const fail = (error: unknown): never => {
      this.fault ??= { kind: 'throws', plugin, hook };
      throw error;
    };

    try {
      const result = handler.apply(watched, watchedArgs);
      return isThenable(result) ? Promise.resolve(result).then(finish, fail) : finish(result);
    } catch (error) {
      return fail(error);
    }
  }

  /** With source maps, even the same code comes with a map, or with the lack of one. */
  #alters(result: unknown, source: string): boolean {
    const code = isObject(result) ? result['code'] : result;
    return code !== undefined && (code !== source || this.#run.options.sourcemap !== false);
  }

  #deed(call: StoredCall, plugin: string, context: PluginContext, member: string, args: unknown[]): unknown {
    const { hook } = call;
    // It only throws.
    if (member === 'error') return callMember(context, member, args);
    const digest = digestOf(args);
    if (!isCheckable(member)) this.fault ??= { kind: 'context', plugin, member };
    if (call.end > 0) this.fault ??= { kind: 'outlasts', plugin, hook };
    if (digest === undefined) this.fault ??= { kind: 'no data', plugin, hook };
    const deed: StoredCall['deeds'][number] = [member, digest ?? ''];
    call.deeds.push(deed);

    const keep = (answer: unknown): unknown => {
      if (call.end > 0) this.fault ??= { kind: 'outlasts', plugin, hook };
      if (!isData(answer)) this.fault ??= { kind: 'no data', plugin, hook };
      else if (answer !== undefined) deed[2] = copyOf(answer);
      return answer;
    };
    // The plugin may catch the error, and a later build could not give it the same one.
    const fail = (error: unknown): never => {
      this.fault ??= { kind: 'throws', plugin, hook };
      throw error;
    };
    try {
      const answer = callMember(context, member, args);
      return isThenable(answer) ? Promise.resolve(answer).then(keep, fail) : keep(answer);
    } catch (error) {
      return fail(error);
    }
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value['then'] === 'function';
}

/** Tells `onRead` when the plugin reads a field that could not be stored. */
function watchedArgument(
  value: unknown,
  stored: StoredArgument | undefined,
  onRead: (field: string) => void,
): unknown {
  const withheld = Array.isArray(stored) ? stored[1] : [];
  if (withheld.length === 0 || !isObject(value)) return value;
  return new Proxy(value, {
    get(target, key) {
      if (typeof key === 'string' && withheld.includes(key)) onRead(key);
      return Reflect.get(target, key);
    },
  });
}
