import type { PluginContext } from 'rollup';
import { copyOf, digestOf, isData } from './call-data.ts';
import { isThenable, type StoredCall } from './record-calls.ts';
import { callMember, isCheckable, watchedContext } from './watched-context.ts';

interface Deed {
  member: string;
  args: unknown[];
  answer?: unknown;
}

/** The check's linking holds no modules, so only these members give true answers there. */
const ANSWERED = new Set(['resolve', 'emitFile', 'load']);

/**
 * A call of a hook that is made before any linking, to check it. If a linking follows after all, that takes the call
 * over and does not make it again. So a plugin that keeps state sees one build, in which each call is made once.
 */
export class EarlyCall {
  /** Missing until the hook has ended. */
  outcome: { result: unknown } | { error: unknown } | undefined;
  /** Settles with the outcome, and never rejects. Missing if the hook did not return a promise. */
  pending: Promise<void> | undefined;
  /** Set if the plugin was refused something, or has done what a linking cannot do again for it. */
  isSpoilt = false;
  readonly #deeds: Deed[] = [];
  readonly #turns = new Map<string, number>();
  readonly #expected: StoredCall['deeds'];
  readonly #context: PluginContext;
  readonly #onDifference: () => void;
  /** The last call of `this.error`, and what it threw. */
  #error: { args: unknown[]; thrown: unknown } | undefined;
  /** The context of the linking that has taken the call over. */
  #heir: PluginContext | undefined;

  /** `context` is the plugin's own in the check's linking. */
  constructor(context: PluginContext, expected: StoredCall['deeds'], onDifference: () => void) {
    this.#context = context;
    this.#expected = expected;
    this.#onDifference = onDifference;
  }

  /** `onEnd` is told the result before any other code can change it. */
  start(hook: (context: PluginContext) => unknown, onEnd: (result: unknown) => void): void {
    const finish = (result: unknown): void => {
      this.outcome = { result };
      if (this.#deeds.length !== this.#expected.length) this.#onDifference();
      onEnd(result);
    };
    const fail = (error: unknown): void => {
      this.outcome = { error };
      this.#onDifference();
    };
    try {
      const result = hook(watchedContext(this.#context, (member, args) => this.#deed(member, args)));
      if (isThenable(result)) this.pending = Promise.resolve(result).then(finish).catch(fail);
      else finish(result);
    } catch (error) {
      fail(error);
    }
  }

  /** What the hook returned or threw. */
  async result(): Promise<unknown> {
    await this.pending;
    if (this.outcome && 'error' in this.outcome) throw this.outcome.error;
    return this.outcome?.result;
  }

  /** An error is better than a false answer, which the plugin might keep. */
  refuse(what: string): never {
    this.isSpoilt = true;
    this.#onDifference();
    throw new Error(`${what} is not at hand while the cache is checked. Build again.`);
  }

  #deed(member: string, args: unknown[]): unknown {
    // A plugin may keep the context of `buildStart`, and use it in later hooks.
    if (this.#heir) return callMember(this.#heir, member, args);
    if (member === 'error') return this.#throw(args);
    if (!isCheckable(member) && !ANSWERED.has(member)) return this.refuse(`this.${member}`);
    // Each member's calls are compared apart, since `takeOver` makes them in another order.
    const turn = this.#turns.get(member) ?? 0;
    this.#turns.set(member, turn + 1);
    const [, digest, known] = this.#expected.filter(([name]) => name === member)[turn] ?? [];
    const deed: Deed = { member, args };
    this.#deeds.push(deed);
    if (!this.outcome && digest !== undefined && digest === digestOf(args)) {
      deed.answer = known;
      return member === 'resolve' ? Promise.resolve(copyOf(known)) : known;
    }

    this.#onDifference();
    if (!ANSWERED.has(member)) return undefined;
    const wasSpoilt = this.isSpoilt;
    const keep = (answer: unknown): unknown => {
      if (isData(answer)) deed.answer = copyOf(answer);
      return answer;
    };
    this.isSpoilt = true;
    const answer = callMember(this.#context, member, args);
    this.isSpoilt = wasSpoilt || member === 'load';
    if (!isThenable(answer)) return keep(answer);
    return Promise.resolve(answer).then(keep, (error: unknown) => {
      this.isSpoilt = true;
      throw error;
    });
  }

  #throw(args: unknown[]): never {
    try {
      callMember(
        this.#context,
        'error',
        args.map((each) => (isData(each) ? copyOf(each) : each)),
      );
    } catch (thrown) {
      this.#error = { args, thrown };
    }
    throw this.#error?.thrown;
  }

  /** Does in a real linking what the plugin did in the check. If that gives other answers, it falls back on `callAgain`. */
  async takeOver(context: PluginContext, callAgain: () => unknown): Promise<unknown> {
    await this.pending;
    if (this.isSpoilt || !this.outcome) return callAgain();
    const ask = ({ member, args }: Deed): unknown => callMember(context, member, args);
    // The questions come first, so that a call which has to be made again has had no effect yet.
    for (const deed of this.#deeds.filter(({ member }) => member === 'resolve'))
      if (digestOf(await ask(deed)) !== digestOf(deed.answer)) return callAgain();
    for (const deed of this.#deeds.filter(({ member }) => member === 'emitFile'))
      if (ask(deed) !== deed.answer) return callAgain();
    this.#deeds.filter(({ member }) => !ANSWERED.has(member)).forEach(ask);
    this.#heir = context;
    // The real context adds the place to the error.
    if (this.#error && 'error' in this.outcome && this.#error.thrown === this.outcome.error)
      callMember(context, 'error', this.#error.args);
    return this.result();
  }
}
