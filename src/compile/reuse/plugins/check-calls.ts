import { hash } from 'node:crypto';
import type { NormalizedInputOptions, Plugin, PluginContext } from 'rollup';
import { contextWith, handlerOf, replaceHandlers } from '../../link/hooks.ts';
import { type FullLinkRequest, link } from '../../link/link.ts';
import type { Generate } from '../../link/output-format.ts';
import { withMembers } from '../../link/outside-plugins.ts';
import { newRun, type Run } from '../../link/run.ts';
import type { Obstacle } from '../obstacles.ts';
import { digestOfResult, isEdited, restoreArgument, type StoredArgument } from './call-data.ts';
import { CHECKED_HOOKS, type CheckedHook, isChecked } from './checked-plugins.ts';
import { EarlyCall } from './early-call.ts';
import { markupIn, moduleIn, type StoredCall, storedFor } from './record-calls.ts';

type Handler = (this: PluginContext, ...args: unknown[]) => unknown;

const NOTHING = '\0quayside:cache-check';
const MODULE_HOOKS = ['resolveId', 'load', 'transform'] as const;
// The check refuses a call of it, but it has to be there to be called.
const ONLY_IN_TRANSFORM = { getCombinedSourcemap() {} } as Partial<PluginContext>;
// A plugin that has changed may wait for a call that comes later, or for a module that the stored run did not have.
const PATIENCE_IN_MILLISECONDS = 10_000;

/**
 * Makes the stored calls of the checked plugins again, inside a linking of one empty module, which gives each plugin the
 * bundler's own context. It stops at the first difference, so each call that it makes is one that a linking would make too.
 */
export class CallCheck {
  readonly #run: Run;
  readonly #plugins: Plugin[];
  readonly #contexts = new Map<number, PluginContext>();
  readonly #made: { plugin: number; hook: CheckedHook; args: StoredArgument[]; call: EarlyCall }[] = [];
  #byArguments: Map<string, EarlyCall[]> | undefined;
  #inputOptions: NormalizedInputOptions | undefined;
  #obstacle: Obstacle | undefined;

  constructor(run: Run, plugins: Plugin[]) {
    this.#run = run;
    this.#plugins = plugins;
  }

  /** Nothing, if every call does what it did before. */
  async firstDifference(
    calls: StoredCall[],
    { input, rolldown }: Pick<FullLinkRequest<unknown>, 'input' | 'rolldown'>,
  ): Promise<Obstacle | undefined> {
    if (calls.length === 0) return undefined;
    const { options, modules } = this.#run;
    let isDone = false;
    const driver: Plugin = {
      name: 'quayside:cache-check',
      resolveId: { order: 'pre', filter: { id: /quayside:cache-check$/ }, handler: () => NOTHING },
      load: {
        order: 'pre',
        filter: { id: /quayside:cache-check$/ },
        handler: async () => {
          await this.#repeat(calls, typeof input === 'string' ? [input] : input);
          isDone = true;
          return '';
        },
      },
    };
    const { onUnresolved } = modules.imports(this.#run.report).rules;
    // A linking ends its step for modules, and the real one may still be needed.
    const run = newRun(
      { ...options, minifier: undefined },
      { provided: modules.provided, onUnresolved: onUnresolved },
    );
    const plugins = [driver, ...this.#plugins.map((plugin, index) => this.#standIn(plugin, index))];
    // Rolldown loads nothing until it is asked for output.
    const render = async (generate: Generate): Promise<unknown> => rolldown && generate({ format: 'es' });
    await link(run, plugins, { input: NOTHING, rolldown, isOneFile: true, render });
    return this.#obstacle ?? (isDone ? undefined : { kind: 'unseen input' });
  }

  /** The plugin for the linking that follows a failed check. */
  continued(plugin: Plugin, index: number): Plugin {
    if (this.#made.length === 0) return plugin;
    const members = replaceHandlers(plugin, CHECKED_HOOKS, (handler, context, args, hook) => {
      const early = this.#madeWith(keyOf(index, hook, storedFor(hook, args)))?.shift();
      const callNow = (): unknown => handler.apply(context, args);
      return early ? early.takeOver(context, callNow) : callNow();
    });
    return withMembers(plugin, members);
  }

  #madeWith(key: string): EarlyCall[] | undefined {
    if (!this.#byArguments) {
      this.#byArguments = new Map();
      for (const { plugin, hook, args, call } of this.#made) {
        const own = keyOf(plugin, hook, args);
        this.#byArguments.set(own, [...(this.#byArguments.get(own) ?? []), call]);
      }
    }
    return this.#byArguments.get(key);
  }

  /** Its hooks act only when a plugin asks something new of `this.resolve` or `this.load`. */
  #standIn(plugin: Plugin, index: number): Plugin {
    const hooks = replaceHandlers(plugin, MODULE_HOOKS, (handler, context, args, hook) => {
      if (!this.#obstacle || args.includes(NOTHING)) return null;
      if (!isChecked(plugin)) return handler.apply(context, args);
      const call = new EarlyCall(context, [], () => {});
      this.#made.push({ plugin: index, hook, args: storedFor(hook, args), call });
      call.start(
        (watched) => handler.apply(watched, args),
        () => {},
      );
      return call.result();
    });
    const keep = (context: PluginContext, options: NormalizedInputOptions): void => {
      this.#contexts.set(index, contextWith(context, ONLY_IN_TRANSFORM));
      this.#inputOptions = options;
    };
    return {
      name: plugin.name,
      api: plugin.api as unknown,
      ...hooks,
      buildStart(options) {
        keep(this, options);
      },
    };
  }

  /** Calls that overlapped do so again. A call waits for those that had ended before it began. */
  async #repeat(calls: StoredCall[], input: NormalizedInputOptions['input']): Promise<void> {
    const running = new Map<number, [StoredCall, EarlyCall][]>();
    for (const [index, stored] of calls.entries()) {
      const earlier = running.get(index);
      if (earlier && !(await this.#endInTime(earlier))) return;
      running.delete(index);
      if (this.#obstacle) break;
      this.#run.options.signal?.throwIfAborted();
      const call = this.#start(stored, input);
      if (!call.pending) continue;
      if (!running.has(stored.end)) running.set(stored.end, []);
      running.get(stored.end)?.push([stored, call]);
    }
    await this.#endInTime([...running.values()].flat());
  }

  async #endInTime(calls: [StoredCall, EarlyCall][]): Promise<boolean> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      Promise.all(calls.map(([, call]) => call.pending)),
      new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_IN_MILLISECONDS))),
    ]);
    clearTimeout(timer);
    const [late] = calls.find(([, call]) => !call.outcome) ?? [];
    if (late) this.#obstacle ??= { kind: 'slow', plugin: this.#nameOf(late), hook: late.hook };
    return !late;
  }

  #start(stored: StoredCall, input: NormalizedInputOptions['input']): EarlyCall {
    const { sources } = this.#run;
    const { plugin, hook } = stored;
    const id = moduleIn(hook, stored.args);
    const args = stored.args.map((each) => (each === true ? (sources.sourceOf(id ?? '') ?? '') : each));
    const differ = (): void =>
      void (this.#obstacle ??= { kind: 'other answer', plugin: this.#nameOf(stored), hook });
    const call: EarlyCall = new EarlyCall(this.#contexts.get(plugin) as PluginContext, stored.deeds, differ);
    this.#made.push({ plugin, hook, args, call });

    const given =
      hook === 'buildStart'
        ? [withInput(this.#inputOptions as NormalizedInputOptions, input)]
        : args.map((each) => restoreArgument(each, (field) => call.refuse(`"${field}"`)));
    const handler = handlerOf(this.#plugins[plugin]?.[hook] as Handler) as Handler;
    call.start(
      (context) => handler.apply(context, given),
      (result) => {
        call.isSpoilt ||= args.some((each, index) => isEdited(each, given[index]));
        const source = result === null || result === undefined ? undefined : markupIn(id, sources);
        if (call.isSpoilt || digestOfResult(result, source) !== stored.result) differ();
      },
    );
    return call;
  }

  #nameOf({ plugin }: StoredCall): string {
    return this.#plugins[plugin]?.name ?? '';
  }
}

function withInput(
  options: NormalizedInputOptions,
  input: NormalizedInputOptions['input'],
): NormalizedInputOptions {
  return new Proxy(options, { get: (target, key) => (key === 'input' ? input : Reflect.get(target, key)) });
}

function keyOf(plugin: number, hook: CheckedHook, args: StoredArgument[]): string {
  return hash('sha256', JSON.stringify([plugin, hook, args]), 'base64');
}
