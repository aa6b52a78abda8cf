import { AsyncLocalStorage } from 'node:async_hooks';

/** `listing` is the names in a folder, `entry` whether something exists, and `content` a file's bytes. */
export type ReadKind = 'listing' | 'entry' | 'content';
export type ReadListener = (kind: ReadKind, path: string) => void;

const listeners = new AsyncLocalStorage<ReadListener>();

/** Tells `listener` of all that `work` reads through Quayside's own file code, just before it is read. */
export function observeReads<Result>(listener: ReadListener, work: () => Result): Result {
  return listeners.run(listener, work);
}

export function readListener(): ReadListener | undefined {
  return listeners.getStore();
}
