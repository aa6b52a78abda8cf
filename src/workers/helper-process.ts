import type * as ChildProcess from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/** Few runs start a process, so they do not all load this. */
export const childProcess = (): typeof ChildProcess =>
  createRequire(import.meta.url)('node:child_process') as typeof ChildProcess;

/** How to run one of the package's own scripts with Node, free of the flags and preloads of this process. */
export function helperProcess(
  script: string,
  argument: string,
): { args: string[]; options: ChildProcess.SpawnOptions } {
  return {
    args: [fileURLToPath(new URL(script, import.meta.url)), argument],
    options: { env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' }, windowsHide: true },
  };
}
