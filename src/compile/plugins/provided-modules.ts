import type { Plugin } from 'rollup';
import { jsonExpression } from '../../files/json.ts';
import { remember } from '../../files/remember.ts';
import type { ServiceSet } from '../../service/service-set.ts';
import type { Compilation } from '../compilation.ts';
import { isBareSpecifier } from '../inline-rules.ts';
import { describeError } from '../rollup-logs.ts';
import { MISSING_MODULE } from './sources.ts';

const PREFIX = '\0quayside:provided:';

/** The data modules that services provide, with their values at the run's pivot. */
export function providedModules(compilation: Compilation, services: ServiceSet): Plugin {
  const jsonOf = remember(async (specifier: string) =>
    (await services.provide(specifier))?.(compilation.options.pivot),
  );

  return {
    name: 'quayside:provided-modules',

    async resolveId(specifier, importer) {
      if (!isBareSpecifier(specifier)) return null;
      try {
        return (await jsonOf(specifier)) === undefined ? null : PREFIX + specifier;
      } catch (error) {
        for (const problem of describeError(error, compilation)) {
          if (importer === undefined) compilation.report.add(problem);
          else compilation.reportAtImport(problem, importer, specifier);
        }
        return MISSING_MODULE;
      }
    },

    async load(id) {
      const json = id.startsWith(PREFIX) ? await jsonOf(id.slice(PREFIX.length)) : undefined;
      return json === undefined ? null : `export default ${jsonExpression(json)};`;
    },
  };
}
