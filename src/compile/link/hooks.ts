import type { ObjectHook, Plugin } from 'rollup';

/** A hook is a function, or an object that holds one. */
export function handlerOf<Handler extends (...args: never[]) => unknown>(
  hook: ObjectHook<Handler> | undefined,
): Handler | undefined {
  return typeof hook === 'object' ? hook.handler : hook;
}

/** What the outside plugins might act on. Where none might, Quayside can take a short cut. */
export interface OutsideReach {
  resolves: (specifier: string) => boolean;
  loadsOrTransforms: (id: string) => boolean;
}

export function reachOf(plugins: Plugin[]): OutsideReach {
  return {
    resolves: mayMatch(plugins.map(({ resolveId }) => resolveId)),
    loadsOrTransforms: mayMatch(plugins.flatMap(({ load, transform }) => [load, transform])),
  };
}

/** A hook with a filter of regular expressions is only called for what passes it. */
function mayMatch(hooks: Plugin['resolveId' | 'load' | 'transform'][]): (id: string) => boolean {
  const patterns = hooks.flatMap((hook) => {
    const filter = [typeof hook === 'object' ? hook.filter?.id : undefined].flat();
    return !hook ? [] : filter.every((pattern) => pattern instanceof RegExp) ? filter : [/^/];
  });
  return (id) => patterns.some((pattern) => id.replaceAll('\\', '/').search(pattern) !== -1);
}

/** The same hook, with its order and its filter, but with `around` in charge of each call. */
export function wrapHook<Handler extends (...args: never[]) => unknown>(
  hook: ObjectHook<Handler>,
  around: (call: () => unknown, args: Parameters<Handler>) => unknown,
): ObjectHook<Handler> {
  const handler = function (this: unknown, ...args: Parameters<Handler>): unknown {
    return around(() => handlerOf(hook)?.apply(this, args), args);
  } as unknown as Handler;
  return typeof hook === 'object' ? { ...hook, handler } : handler;
}
