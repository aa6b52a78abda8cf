import type { InputPluginOption } from 'rollup';
import { throwIfAborted, untilAborted } from '../diagnostics/abort.ts';
import { type Diagnostic, DiagnosticError, messageOf } from '../diagnostics/diagnostic.ts';
import { serviceFailed } from '../diagnostics/messages.ts';
import { Stopwatch } from '../diagnostics/profile.ts';
import type { Pivot, ProvideContext, PublicConfig, Service, ServiceClass } from './contract.ts';

/** One service, with every call guarded so that a failure names the service and the hook. */
export class RunningService {
  readonly service: Service;
  readonly name: string;
  readonly stopwatch = new Stopwatch();

  constructor(service: Service, name: string) {
    this.service = service;
    this.name = name;
  }

  async call<Result>(hook: string, action: (service: Service) => Result): Promise<Awaited<Result>> {
    try {
      return await this.stopwatch.run(() => action(this.service));
    } catch (error) {
      throw failure(this.name, hook, error);
    }
  }
}

// Runs that overlap may share a service object. It starts with the first and stops with the last,
// so that one run's end does not shut it down under another.
const lifetimes = new WeakMap<
  Service,
  { users: number; settled: Promise<unknown>; started: Promise<void> }
>();

/** The services of one run, from `start` to `stop`. */
export class ServiceSet {
  readonly #running: RunningService[] = [];

  get running(): readonly RunningService[] {
    return this.#running;
  }

  /** If this throws, `stop` still shuts down the services that did start. */
  async start(
    definitions: readonly (Service | ServiceClass)[],
    config: PublicConfig,
    signal?: AbortSignal,
  ): Promise<void> {
    for (const running of definitions.map((definition, index) => construct(definition, index, config))) {
      throwIfAborted(signal);
      const starting = acquire(running);
      await untilAborted(signal, starting).catch((error: unknown) => {
        // An abort does not wait for a slow start. Such a service is shut down once it has started.
        starting.then(() => release(running)).catch(() => {});
        throw error;
      });
      this.#running.push(running);
    }
  }

  /** Shuts every service down, even if some fail, and returns the failures. */
  async stop(): Promise<Diagnostic[]> {
    const failures: Diagnostic[] = [];
    for (const running of this.#running.splice(0).toReversed()) {
      await release(running).catch((error: DiagnosticError) => failures.push(...error.diagnostics));
    }
    return failures;
  }

  async pluginsFor(pivot: Pivot): Promise<{ owner: RunningService; plugin: InputPluginOption }[]> {
    const plugins = [];
    for (const running of this.#running) {
      const plugin = await running.call('getPlugin', (service) => service.getPlugin?.(pivot));
      plugins.push({ owner: running, plugin });
    }
    return plugins;
  }

  get providesData(): boolean {
    return this.#running.some(({ service }) => service.provide);
  }

  /** The JSON text, at each pivot, of the data module of the first service that provides the specifier. */
  async provide(
    specifier: string,
    context: ProvideContext,
    pivotsFor: (service: Service) => readonly Pivot[],
  ): Promise<string[] | undefined> {
    for (const { service, name, stopwatch } of this.#running) {
      if (!service.provide) continue;
      // This runs for every specifier and every pivot, so it waits only for what really is a promise.
      try {
        const answer = stopwatch.run(() => service.provide?.(specifier, context));
        const provider = answer instanceof Promise ? await answer : answer;
        if (provider === undefined || provider === null) continue;
        if (typeof provider !== 'function') throw new Error('it must return a function, or nothing');
        const made = stopwatch.run(() => {
          const given = pivotsFor(service).map((pivot) => provider(pivot));
          return given.some((value) => value instanceof Promise) ? Promise.all(given) : given;
        });
        const values = made instanceof Promise ? await made : made;
        // A hundred brands of one locale have one text, and need not have a hundred copies.
        let last = '';
        return values.map((value, index) =>
          index > 0 && value === values[index - 1] ? last : (last = toJson(value)),
        );
      } catch (error) {
        throw failure(name, `provide("${specifier}")`, error);
      }
    }
    return undefined;
  }

  /** The dimensions, out of `all`, on which some service's plugin depends. */
  pluginDimensions(all: readonly string[]): string[] {
    return this.#running.flatMap(({ service }) => (service.getPlugin ? (service.pivots ?? all) : []));
  }
}

function toJson(value: unknown): string {
  const json = JSON.stringify(value) as string | undefined;
  if (json === undefined) throw new Error(`the value is ${typeof value}, which is not JSON`);
  return json;
}

function construct(definition: Service | ServiceClass, index: number, config: PublicConfig): RunningService {
  const className = typeof definition === 'function' ? definition.name : definition.constructor?.name;
  const fallbackName = className && className !== 'Object' ? className : `services[${index}]`;
  try {
    const service = typeof definition === 'function' ? new definition(config) : definition;
    return new RunningService(service, service.name ?? fallbackName);
  } catch (error) {
    throw failure(fallbackName, 'its constructor', error);
  }
}

async function acquire(running: RunningService): Promise<void> {
  const lifetime = lifetimes.get(running.service) ?? {
    users: 0,
    settled: Promise.resolve(),
    started: Promise.resolve(),
  };
  lifetimes.set(running.service, lifetime);
  if (lifetime.users++ === 0) {
    lifetime.started = lifetime.settled.then(() =>
      running.call('initialize', (service) => service.initialize?.()),
    );
  }
  try {
    await lifetime.started;
  } catch (error) {
    lifetime.users--;
    throw error;
  }
}

async function release(running: RunningService): Promise<void> {
  const lifetime = lifetimes.get(running.service);
  if (!lifetime || --lifetime.users > 0) return;
  const stopped = running.call('shutdown', (service) => service.shutdown?.());
  lifetime.settled = Promise.allSettled([stopped]);
  await stopped;
}

function failure(service: string, hook: string, error: unknown): DiagnosticError {
  return error instanceof DiagnosticError
    ? error
    : new DiagnosticError(serviceFailed(service, hook, messageOf(error)));
}
