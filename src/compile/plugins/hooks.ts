import type { ObjectHook } from 'rollup';

/** A hook is a function, or an object that holds one. */
export function handlerOf<Handler extends (...args: never[]) => unknown>(
  hook: ObjectHook<Handler> | undefined,
): Handler | undefined {
  return typeof hook === 'object' ? hook.handler : hook;
}
