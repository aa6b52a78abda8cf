import { serviceFor } from '../app/addressed-modules.ts';
import { appCompileInput } from '../app/compile-input.ts';
import { link } from '../compile/link/link.ts';
import { newRun } from '../compile/link/run.ts';
import { commonOutputOptions } from '../compile/link/output-format.ts';
import { loadOutsidePlugins } from '../compile/link/outside-plugins.ts';
import { leaveOutPackageRemarks } from '../compile/package-remarks.ts';
import { polyfillTest } from '../compile/link/node-globals.ts';
import { ProvidedData } from '../compile/modules/provided-data.ts';
import type { RunningContainer } from '../container/running-container.ts';
import { Report } from '../diagnostics/report.ts';
import { sourceKindOf } from '../lwc/source-kind.ts';
import type { Pivot } from '../service/contract.ts';
import type { Made } from './live-files.ts';
import { finishModule, linkImports, type ModuleLinks } from './module-plugins.ts';

/** Compiles one module of the application, with all the plugins and services of a build. */
export async function compileModule(
  id: string,
  pivot: Pivot,
  container: RunningContainer,
  links: ModuleLinks,
): Promise<Made> {
  const { services, config } = container;
  const checked = container.compileOptions({ ...appCompileInput(config), pivot, workers: 0 });
  const options = { ...checked, sourcemap: 'inline', minifier: undefined } as const;
  const report = new Report();
  leaveOutPackageRemarks(report, config.projectDir, config.verbose);
  const run = newRun(
    options,
    {
      provided: new ProvidedData(services, [pivot], false),
      onUnresolved: (specifier) => (serviceFor(specifier, container) ? 'allow' : 'fail'),
      output: container.output,
    },
    report,
  );
  const outside = await loadOutsidePlugins(options, services);

  const { output } = await link(run, [linkImports(id, links, run), ...outside], {
    input: id,
    isOneFile: true,
    plugins: [finishModule(id, links, run)],
    render: (generate) =>
      generate({
        ...commonOutputOptions(run),
        inlineDynamicImports: true,
        entryFileNames: 'module.js',
      }),
  });
  if (!output || report.failed) return { diagnostics: report.list(), imports: [] };

  const [{ code, imports, dynamicImports }, ...emitted] = output;
  // A template may come to use other components. But the engine would not take away a stylesheet that it has dropped.
  const shape = sourceKindOf(id) === 'template' ? imports.filter((url) => /\.css\b/.test(url)) : imports;
  return {
    body: code,
    diagnostics: report.list(),
    imports: [...imports, ...dynamicImports],
    shape: run.notes.isMarkup(id) ? shape.join() : undefined,
    isPolyfillOf: polyfillTest(id, run.sources),
    assets: new Map(emitted.flatMap((file) => (file.type === 'asset' ? [[file.fileName, file.source]] : []))),
  };
}
