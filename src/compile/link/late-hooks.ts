import path from 'node:path';
import type { NormalizedOutputOptions, OutputBundle, Plugin, PluginContext } from 'rollup';
import { isError } from '../../diagnostics/diagnostic.ts';
import { severalBundlings, watchHookIgnored } from '../../diagnostics/messages.ts';
import type { Report } from '../../diagnostics/report.ts';
import { readListener } from '../../files/reads.ts';
import type { Content } from '../../output/write.ts';
import { contextWith, handlerOf, LATE_HOOKS, replaceHandlers } from './hooks.ts';
import { originalOf, withMembers } from './outside-plugins.ts';
import { describeError, SERVICE_PREFIX } from './rollup-logs.ts';
import type { Run } from './run.ts';
import { bundleOf, byFileName, type OutputFile } from './written-bundle.ts';

type LateHook = (typeof LATE_HOOKS)[number];

/** One plugin in one bundling. */
interface Member {
  plugin: Plugin;
  run: Run;
  context?: PluginContext;
}

/** Rollup's side of the first output. What a plugin emits through `context` lands in `bundle`. */
interface Output {
  context: PluginContext;
  options: NormalizedOutputOptions;
  bundle: OutputBundle;
}

export function seesOutput(plugin: Plugin): boolean {
  return Boolean(plugin.generateBundle ?? plugin.writeBundle);
}

/**
 * Holds back `generateBundle`, `writeBundle` and `closeBundle` of outside plugins. Rollup would call them when it has
 * rendered, but Quayside then still fills in values, hashes, adds the engine and the pages, and writes.
 */
export class LateHooks {
  readonly #members: Member[] = [];
  readonly #report: Report;
  #output: Output | undefined;
  #isClosed = false;

  constructor(report: Report) {
    this.#report = report;
  }

  /** Whether some plugin is waiting to see the files. */
  get wantsFiles(): boolean {
    return this.#output !== undefined;
  }

  /** Whether a service's plugin is waiting, so that the service must not be shut down yet. */
  get needsServices(): boolean {
    return this.#members.some(({ plugin }) => plugin.name.startsWith(SERVICE_PREFIX));
  }

  /** The plugin for Rollup. Its late hooks only keep the context that they are given. */
  hold(plugin: Plugin, run: Run): Plugin {
    for (const hook of readListener() ? (['watchChange', 'closeWatcher'] as const) : [])
      if (plugin[hook]) this.#report.add(watchHookIgnored(plugin.name, hook));
    if (!LATE_HOOKS.some((hook) => plugin[hook])) return plugin;
    const member: Member = { plugin, run };
    this.#members.push(member);
    return withMembers(plugin, {
      writeBundle: undefined,
      generateBundle: seesOutput(plugin) ? this.#keeper(member) : undefined,
      ...replaceHandlers(plugin, ['closeBundle'], (handler, context, args) => {
        member.context ??= context;
        // An aborted build does not wait for Rollup to end.
        return this.#isClosed ? handler.apply(context, args) : undefined;
      }),
    });
  }

  #keeper(member: Member): Plugin['generateBundle'] {
    const keep = (output: Output): void => {
      member.context ??= output.context;
      this.#output ??= output;
    };
    return function (options, bundle) {
      keep({ context: this, options, bundle });
    };
  }

  /**
   * Runs `generateBundle` on `files`, and gives what the plugins have made of them, or nothing if one has failed.
   * `finalName` turns a name that Rollup gave into the one that is written.
   */
  async generate(
    files: OutputBundle,
    isWrite: boolean,
    finalName: (rendered: string) => string = String,
  ): Promise<Map<string, OutputFile> | undefined> {
    if (!this.#output) return byFileName(files);
    const { context, options, bundle } = this.#output;
    for (const name of Object.keys(bundle)) delete bundle[name];
    Object.assign(bundle, files);
    const watching = this.#members.filter(({ plugin }) => seesOutput(plugin));
    const bundlings = new Set(watching.map(({ run }) => run)).size;
    if (bundlings > 1)
      this.#report.add(...watching.map(({ plugin }) => severalBundlings(plugin.name, bundlings)));

    for (const member of this.#members) member.context &&= this.#overAll(member.context, context, finalName);
    for (const member of this.#inOrder('generateBundle'))
      if (!(await this.#call(member, 'generateBundle', [options, bundle, isWrite]))) return undefined;
    return byFileName(bundle);
  }

  /** A plugin's context, which emits into the one bundle, and knows the modules of every bundling. */
  #overAll(own: PluginContext, first: PluginContext, finalName: (rendered: string) => string): PluginContext {
    const graphs = [own, ...new Map(this.#members.map(({ run, context }) => [run, context ?? own])).values()];
    const added = new Set<string>();
    return contextWith(own, {
      emitFile(file) {
        const reference = first.emitFile(file);
        added.add(reference);
        return reference;
      },
      setAssetSource: first.setAssetSource,
      getFileName: (reference) =>
        added.has(reference) ? first.getFileName(reference) : finalName(own.getFileName(reference)),
      getModuleIds: () => new Set(graphs.flatMap((graph) => [...graph.getModuleIds()])).values(),
      getModuleInfo: (id) => graphs.find((graph) => graph.getModuleInfo(id))?.getModuleInfo(id) ?? null,
      addWatchFile(file) {
        own.addWatchFile(file);
        readListener()?.('content', path.resolve(file));
      },
    });
  }

  /** Runs `writeBundle`. `described` is what `generate` gave, by each file's name. */
  async written(
    files: ReadonlyMap<string, Content>,
    described: ReadonlyMap<string, OutputFile>,
  ): Promise<void> {
    if (!this.#output) return;
    await this.#callTogether('writeBundle', [
      this.#output.options,
      bundleOf(files, (name) => described.get(name)),
    ]);
  }

  /** Runs `closeBundle`, with the first error if there is one. */
  async close(): Promise<void> {
    if (this.#members.length === 0) return;
    this.#isClosed = true;
    const fault = this.#report.list().find(isError);
    await this.#callTogether('closeBundle', fault ? [new Error(fault.message)] : []);
  }

  /** A plugin that took part in several bundlings is listed once. */
  #inOrder(hook: LateHook): Member[] {
    const ready = this.#members.filter(({ plugin, context }) => plugin[hook] && context);
    const rank = ({ plugin: { [hook]: given } }: Member): number =>
      typeof given === 'object' && given.order ? { pre: -1, post: 1 }[given.order] : 0;
    const originals = ready.map(({ plugin }) => originalOf(plugin));
    return ready
      .filter(({ plugin }, index) => originals.indexOf(originalOf(plugin)) === index)
      .toSorted((a, b) => rank(a) - rank(b));
  }

  /** As in Rollup, the hooks run at once, but one that is `sequential` runs alone. */
  async #callTogether(hook: 'writeBundle' | 'closeBundle', args: unknown[]): Promise<void> {
    const running: Promise<unknown>[] = [];
    for (const member of this.#inOrder(hook)) {
      const given = member.plugin[hook];
      const isSequential = typeof given === 'object' && given.sequential;
      if (isSequential) await Promise.all(running);
      running.push(this.#call(member, hook, args));
      if (isSequential) await Promise.all(running);
    }
    await Promise.all(running);
  }

  async #call({ plugin, run, context }: Member, hook: LateHook, args: unknown[]): Promise<boolean> {
    try {
      await handlerOf(plugin[hook] as (...given: unknown[]) => unknown)?.apply(context, args);
      return true;
    } catch (error) {
      this.#report.add(...describeError(error, run, { plugin: plugin.name, hook }));
      return false;
    } finally {
      // The plugin's warnings have gone to the report of its bundling.
      this.#report.add(...run.report.list());
    }
  }
}
