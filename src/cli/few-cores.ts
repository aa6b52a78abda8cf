import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import type * as V8 from 'node:v8';
import { once } from '../memo/remember.ts';

const FEW_CORES = 2;
// Each version of V8 has its own flags, and complains of those that it does not know. This is Node 20's.
const MEASURED_V8 = '11.3.';

/**
 * V8 optimizes code on threads of its own. With few cores they hold up the threads that compile, mostly for functions that
 * are soon done with. So this has V8 optimize only what runs much longer. It changes the whole process, so only the
 * command line may call it.
 */
export const tuneForFewCores: () => void = once(() => {
  if (availableParallelism() > FEW_CORES || !process.versions.v8.startsWith(MEASURED_V8)) return;
  (createRequire(import.meta.url)('node:v8') as typeof V8).setFlagsFromString('--interrupt-budget=1000000');
});
