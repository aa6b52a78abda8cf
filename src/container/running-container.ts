import { Compilation } from '../compile/compilation.ts';
import { inlineRules } from '../compile/inline-rules.ts';
import { type CompileOptions, readOptions } from '../compile/options.ts';
import { ProvidedData } from '../compile/provided-data.ts';
import type { CompileInput } from '../compile/types.ts';
import { Report } from '../diagnostics/report.ts';
import { knownSpecifiers } from '../lwc/resolve/known-specifiers.ts';
import type { Pivot, Service } from '../service/contract.ts';
import { freezeConfig } from '../service/public-config.ts';
import { ServiceSet } from '../service/service-set.ts';
import { builtInServices } from './built-in-services.ts';
import { compileInputOf } from './compile-input.ts';
import type { Config } from './config-types.ts';
import { allPivots } from './pivots.ts';
import { type ResolvedConfig, resolveConfig } from './resolve-config.ts';

/** A project's config and its started services. Building and answering requests both start from here. */
export class RunningContainer {
  readonly config: ResolvedConfig;
  /** The default pivot comes first. */
  readonly pivots: [Pivot, ...Pivot[]];
  readonly services = new ServiceSet();
  readonly builtIn: readonly Service[];

  private constructor(config: ResolvedConfig) {
    this.config = config;
    this.pivots = allPivots(config.dimensions, config.mode) as [Pivot, ...Pivot[]];
    this.builtIn = builtInServices(config, () => this.knownSpecifiers());
  }

  /** If a service fails to start, those before it are shut down again. */
  static async start(given: Config, report: Report): Promise<RunningContainer> {
    const container = new RunningContainer(await resolveConfig(given, report));
    const { projectDir, buildDir, moduleDir, server, format, lwcOptions, additionalProperties } =
      container.config;
    const compilerConfig = { ...container.config.compilerConfig, format, lwcOptions };
    const publicConfig = freezeConfig({
      projectDir,
      buildDir,
      moduleDir,
      compilerConfig,
      server,
      additionalProperties,
    });
    try {
      await container.services.start([...container.config.services, ...container.builtIn], publicConfig);
    } catch (error) {
      report.add(...(await container.services.stop()));
      throw error;
    }
    return container;
  }

  compileOptions(input: Partial<CompileInput> = {}): CompileOptions {
    return readOptions({
      ...compileInputOf(this.config, this.config.mode),
      name: 'app',
      namespace: '',
      ...input,
    }).options;
  }

  /** A compilation that is never run, for its view of the project as the disk has it now. */
  inspect(): Compilation {
    const options = this.compileOptions();
    const provided = new ProvidedData(this.services, [], false);
    return new Compilation(options, new Report(), {
      rules: inlineRules(options),
      provided,
      onUnresolved: () => 'fail',
    });
  }

  knownSpecifiers(): string[] {
    const { resolver, files } = this.inspect();
    return knownSpecifiers(resolver, files);
  }
}
