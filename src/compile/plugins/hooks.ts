import type { ObjectHook, Plugin } from 'rollup';

/** A hook is a function, or an object that holds one. */
export function handlerOf<Handler extends (...args: never[]) => unknown>(
  hook: ObjectHook<Handler> | undefined,
): Handler | undefined {
  return typeof hook === 'object' ? hook.handler : hook;
}

/** Whether any of the plugins might resolve a specifier. One with a filter is only asked about what passes it. */
export function mayResolve(plugins: Plugin[]): (specifier: string) => boolean {
  const patterns = plugins.flatMap(({ resolveId }) => {
    if (!resolveId) return [];
    const filter = typeof resolveId === 'object' ? resolveId.filter?.id : undefined;
    return filter instanceof RegExp || Array.isArray(filter) ? [filter].flat() : [/^/];
  });
  return (specifier) => patterns.some((pattern) => specifier.search(pattern) !== -1);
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
