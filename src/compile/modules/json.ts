import type { Report } from '../../diagnostics/report.ts';
import { mapToTopOfFile } from '../../syntax/source-map.ts';
import { jsonExpression, parseJson } from '../../text/json.ts';
import { broken, type Module } from './module.ts';
import type { Sources } from './sources.ts';

/** A JSON file as a module, with a named export for each key so that unused ones are dropped. */
export async function fromJson(
  module: Module,
  sources: Pick<Sources, 'nameOf' | 'duplicateKeysIn'>,
  report: Report,
): Promise<Module> {
  // A file that a plugin has turned into code is that plugin's.
  if (/^\s*(?:export|import|const|var|let)\s/.test(module.code)) return module;
  try {
    const value = parseJson(module.code, sources.nameOf(module.id));
    report.add(...sources.duplicateKeysIn(module.id));
    const text = JSON.stringify(value);
    const { dataToEsm } = await import('@rollup/pluginutils');
    const code = text.includes('"__proto__"')
      ? `export default ${jsonExpression(text)};`
      : dataToEsm(value, { preferConst: true });
    return { ...module, code, maps: [mapToTopOfFile(code)] };
  } catch (error) {
    report.addThrown(error);
    return broken(module);
  }
}
