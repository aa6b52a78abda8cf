import path from 'node:path';
import lwc from '@lwc/rollup-plugin';

export const DEFINE = { 'process.env.NODE_ENV': '"production"', 'import.meta.env.SSR': 'false' };

/** What both peers share: the entry, and the official plugin with the engine kept out of it. */
export function peerOptions(project) {
  const rootDir = path.join(project, 'modules');
  return {
    input: path.join(rootDir, 'bench', 'main', 'main.js'),
    plugins: [
      lwc({
        rootDir,
        exclude: [/[\\/]@lwc[\\/]engine-dom[\\/]/],
        enableDynamicComponents: true,
        experimentalDynamicDirective: true,
        enableLwcOn: true,
      }),
    ],
    onLog() {},
  };
}
