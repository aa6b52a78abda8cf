import type { OutputPlugin } from 'rollup';
import { fileUrlCode } from '../compile/link/file-urls.ts';

/** Takes URLs from the loader alone. Rollup's own code also reads `document`, which a worker lacks. */
export function amdUrls(onUse: () => void): OutputPlugin {
  return {
    name: 'quayside:amd-urls',
    resolveImportMeta(property) {
      if (property !== null && property !== 'url') return null;
      onUse();
      return property ? 'module.uri' : '({ url: module.uri })';
    },
    resolveFileUrl(file) {
      onUse();
      return fileUrlCode(this, file, `require.toUrl(${JSON.stringify(file.relativePath)})`);
    },
  };
}
