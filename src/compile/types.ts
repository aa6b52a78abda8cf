import type { InputPluginOption, Plugin, SourceMap } from 'rollup';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { BundleMetadata } from '../lwc/metadata/types.ts';
import type { DynamicImportConfig, LwcOptions, StylesheetConfig } from '../lwc/options.ts';
import type { Pivot, Service, ServiceClass } from '../service/contract.ts';
import type { TypeScriptOptions } from '../typescript/options.ts';

export type Format = 'amd' | 'cjs' | 'esm' | 'iife' | 'umd';

export interface OutputConfig {
  /** Lowers syntax to ES2015. */
  compat?: boolean;
  /** Lowers syntax to another level, such as `es2019` or `safari15`. It wins over `compat`. */
  target?: string | string[];
  minify?: boolean;
  minifier?: 'oxc' | 'terser';
  sourcemap?: boolean | 'inline';
  /** Values for `process.env.*`. `NODE_ENV` is `development` unless it is set here. */
  env?: Record<string, string | undefined>;
  /** The default for `format`. */
  format?: Format;
  /** Accepted with a warning. */
  resolveProxyCompat?: unknown;
}

export interface AmdConfig {
  /** The function to call in place of `define`. */
  define?: string;
  /** The module's id, if it is not to be `namespace/name`. */
  id?: string;
}

export interface FormatConfig extends AmdConfig {
  amd?: AmdConfig;
}

/** In a bundle whose id matches `descriptor`, the specifiers that match `exclude` are not inlined. */
export interface InlineConfig {
  descriptor: string;
  exclude?: readonly string[];
}

/** A module whose default export is a Rollup plugin, or a function from `config` to one. */
export interface PluginReference {
  plugin: string;
  config?: unknown;
  /** As in {@link EnforcedPlugin}. */
  enforce?: 'post';
}

/** A Rollup plugin that may say when it runs. */
export interface EnforcedPlugin extends Plugin {
  /** Runs the plugin after the others, and its `transform` after LWC and TypeScript, so that it sees only JavaScript. */
  enforce?: 'post';
}

export type CompilerPlugin =
  InputPluginOption | EnforcedPlugin | PluginReference | (() => InputPluginOption | EnforcedPlugin);

export interface CompileInput {
  name: string;
  /** May be empty. It is required unless `input` is given. */
  namespace?: string;
  /** Sources by their path from `baseDir`. They lie over the disk. */
  files?: Record<string, string>;
  /** The folder that holds the namespaces. The default is the working folder. */
  baseDir?: string;
  /** Sources may then come only from `files`, these folders and the engine. */
  confineTo?: readonly string[];
  /** The entry, as a specifier or a path. The default is `namespace/name`. */
  input?: string;
  /** Specifiers that stay out of the bundle. The default is `['lwc']`, and with `targetSSR` `@lwc/ssr-runtime` too. */
  external?: readonly (string | RegExp)[] | ((specifier: string, importer: string) => unknown);
  inlineConfig?: readonly (InlineConfig | string)[];
  /** The specifiers that the runtime can supply. Given this, any other excluded specifier is inlined. */
  exposedModules?: readonly string[];
  /** The default is `amd`. */
  format?: Format;
  formatConfig?: FormatConfig;
  /** For IIFE and UMD: the global variable that holds each external module. */
  globals?: Record<string, string> | ((specifier: string) => string);
  outputConfig?: OutputConfig;
  /** Code to put in place of global names, such as `{ __BUILD__: '"nightly"' }`. */
  define?: Record<string, string | number | boolean | null>;
  /** Globs of specifiers that sources may not import. The default is `['webruntime_loader/loader']`. */
  restrictedImports?: readonly string[];
  lwcOptions?: LwcOptions;
  typescript?: TypeScriptOptions;
  /** The default for `lwcOptions.stylesheetConfig`. */
  stylesheetConfig?: StylesheetConfig;
  /** The default for `lwcOptions.dynamicImports`. */
  experimentalDynamicComponent?: DynamicImportConfig;
  plugins?: readonly CompilerPlugin[];
  services?: readonly (Service | ServiceClass)[];
  /** What the services are asked for. */
  pivot?: Pivot;
  /** How many worker threads to use; 0 for none. By default the size of the input decides. */
  workers?: number;
  /** Also reports the harmless warnings of installed packages. */
  verbose?: boolean;
  signal?: AbortSignal;
}

export interface DynamicImport {
  specifier: string;
  pivots: string[];
}

/** What the bundle needs from the runtime. */
export interface CompileMetadata {
  dependencies: string[];
  dynamicImports: DynamicImport[];
}

export interface CompileResult {
  code: string;
  map: SourceMap | null;
  /** The object that was passed in, or else the defaults. */
  outputConfig: OutputConfig;
  /** Computed when it is first read. */
  readonly metadata: BundleMetadata;
}

export interface CompileOutput {
  /** False if any diagnostic is an error. Then there is no `result` and no `code`. */
  success: boolean;
  diagnostics: Diagnostic[];
  result?: CompileResult;
  code?: string;
  metadata: CompileMetadata;
  version: string;
}
