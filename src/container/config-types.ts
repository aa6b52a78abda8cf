import type { CompileInput, InlineConfig, OutputConfig } from '../compile/types.ts';
import type { LwcOptions } from '../lwc/options.ts';
import type { Service, ServiceClass } from '../service/contract.ts';

export type Mode = 'dev' | 'prod';

/** A module that the build leaves out, and that the page loads from `url` if there is one. */
export interface External {
  specifier: string;
  url?: string | undefined;
  integrity?: string | undefined;
}

export interface CompilerConfig extends Pick<
  CompileInput,
  'formatConfig' | 'inlineConfig' | 'lwcOptions' | 'plugins' | 'define' | 'restrictedImports' | 'workers'
> {
  /** `esm` pages have an import map, and `amd` pages a loader. The default is `esm`. */
  format?: 'esm' | 'amd';
  /** More `externals`. */
  external?: readonly string[];
  /** Laid over each mode's defaults. */
  outputConfigs?: Partial<Record<Mode, OutputConfig & { lwcOptions?: LwcOptions }>>;
}

/** Every key is optional. Paths start from `projectDir`. */
export interface Config {
  /** The default is the working folder. */
  projectDir?: string;
  /** The config file that these keys are laid over, or false for none. By default it is looked for. */
  configFile?: string | false;
  /** The default is `prod`. */
  mode?: Mode;
  moduleDir?: string;
  buildDir?: string;
  /** Its files are copied into the build as they are. */
  publicDir?: string;
  labelsDir?: string;
  /** Where `@salesforce/resourceUrl/*` is found. */
  resourcesDir?: string;
  app?: {
    defaultComponent?: string;
    defaultTemplate?: string;
    /** False loads synthetic shadow before the engine. */
    nativeShadow?: boolean;
    /** Global stylesheets: files, files of packages, or URLs. */
    styles?: readonly string[];
  };
  /** By default, the locales that have a label file. `en-XA` is the pseudo-locale. */
  locales?: readonly string[];
  defaultLocale?: string;
  /** Fails the build if a label falls back. */
  strictLabels?: boolean;
  /** What `@salesforce/i18n` cannot tell from a locale. */
  i18n?: { currency?: string; timeZone?: string };
  /** More dimensions, each with its values. The first value is the default. */
  pivots?: Readonly<Record<string, readonly string[]>>;
  /** Globs of specifiers, and the files or specifiers that stand in for them. */
  alias?: Readonly<Record<string, string>>;
  /** Globs and modules to leave out, or an object from specifiers to URLs. */
  externals?: readonly (string | External)[] | Readonly<Record<string, string>>;
  /** Modules that get a chunk of their own, which every page preloads. */
  preloadModules?: readonly string[];
  /** Globs of modules that get a chunk of their own, each with what it imports. */
  bundle?: readonly (string | InlineConfig)[];
  services?: readonly (Service | ServiceClass)[];
  csp?: boolean | { directives?: Readonly<Record<string, string | boolean | readonly string[]>> };
  server?: { port?: number; basePath?: string; resourceRoot?: string };
  compilerConfig?: CompilerConfig;
  /** False switches the cache off. It is in `node_modules/.cache/quayside`, and holds up to 500 MB. */
  cache?: boolean | { dir?: string; maxMegabytes?: number };
  /** Handed to service classes. */
  additionalProperties?: Readonly<Record<string, unknown>>;
}

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config;
}
