import type { PluginContext } from 'rollup';

/** What a plugin may do through its context and still be checked. Of each, the arguments are compared. */
const DEEDS = new Set(['resolve', 'emitFile', 'addWatchFile', 'warn', 'info', 'debug']);

/** Whether a later build can tell that a call of this member has the same effect, and give the same answer. */
export function isCheckable(member: string): boolean {
  return DEEDS.has(member);
}

export function callMember(context: PluginContext, member: string, args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(context, member) as () => unknown, context, args);
}

/** The bundler's own context, with `onCall` in charge of each of its functions but `parse`, which depends on nothing. */
export function watchedContext(
  context: PluginContext,
  onCall: (member: string, args: unknown[]) => unknown,
): PluginContext {
  return new Proxy(context, {
    get(target, member) {
      const value: unknown = Reflect.get(target, member);
      if (typeof value !== 'function' || typeof member !== 'string' || member in Object.prototype)
        return value;
      return (...args: unknown[]) =>
        member === 'parse' ? callMember(target, member, args) : onCall(member, args);
    },
  });
}
