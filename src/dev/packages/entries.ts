import type { Plugin } from 'rollup';
import { knownIds } from '../modules/rollup-parts.ts';

/** The names under which a CommonJS file's URL gives its `module.exports`, and what `import()` is to give. */
export const COMMONJS_EXPORTS = '__moduleExports';
export const COMMONJS_NAMESPACE = '__namespace';

const COMMONJS_ENTRY = '\0quayside:commonjs-entry:';

/** What Rollup is to start from, so that this module's exports can be imported from outside. */
export function entryFor(id: string, isCommonJs: boolean): string {
  return isCommonJs ? COMMONJS_ENTRY + id : id;
}

/** As an entry itself, a CommonJS file would give only its default export. */
export const commonJsEntries: Plugin = knownIds(new RegExp(`^${COMMONJS_ENTRY}`), async function (id) {
  const file = id.slice(COMMONJS_ENTRY.length);
  const resolved = await this.resolve(file, id, { skipSelf: false });
  const { syntheticNamedExports, hasDefaultExport } = await this.load(resolved ?? { id: file });
  const from = JSON.stringify(file);
  // A script that neither exports nor requires anything has passed for an ES module.
  return [
    `export * as ${COMMONJS_NAMESPACE} from ${from};`,
    `export ${syntheticNamedExports ? `{ ${syntheticNamedExports} as ${COMMONJS_EXPORTS} }` : `* as ${COMMONJS_EXPORTS}`} from ${from};`,
    hasDefaultExport ? `export { default } from ${from};` : 'export default undefined;',
  ].join('\n');
});
