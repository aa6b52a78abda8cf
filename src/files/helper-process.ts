import type { SpawnOptions } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** How to run one of the package's own scripts with Node, free of the flags and preloads of this process. */
export function helperProcess(script: string, argument: string): { args: string[]; options: SpawnOptions } {
  return {
    args: [fileURLToPath(new URL(script, import.meta.url)), argument],
    options: { env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' }, windowsHide: true },
  };
}
