import type { Plugin } from 'rollup';
import { jsonExpression, parseJson } from '../../files/json.ts';
import { mapToTopOfFile } from '../../syntax/source-map.ts';
import type { Compilation } from '../compilation.ts';
import { standInFor } from '../stand-in.ts';

/** JSON files as modules, with a named export for each key so that unused ones are dropped. */
export function json(compilation: Compilation): Plugin {
  return {
    name: 'quayside:json',

    async transform(source, id) {
      // A file that an earlier plugin has turned into code is that plugin's.
      if (!id.endsWith('.json') || /^\s*(?:export|import|const|var|let)\s/.test(source)) return null;
      try {
        const value = parseJson(source, compilation.nameOf(id));
        compilation.checkKeysOf(id);
        const text = JSON.stringify(value);
        const { dataToEsm } = await import('@rollup/pluginutils');
        const code = text.includes('"__proto__"')
          ? `export default ${jsonExpression(text)};`
          : dataToEsm(value, { preferConst: true });
        return { code, map: mapToTopOfFile(code) };
      } catch (error) {
        compilation.report.addThrown(error);
        return standInFor(id, compilation);
      }
    },
  };
}
