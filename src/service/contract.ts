import type { InputPluginOption, Plugin } from 'rollup';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';

/** A point in a context space, such as `{ locale: 'es', formFactor: 'Small' }`. */
export type Pivot = Readonly<Record<string, string>>;

export type JsonValue =
  string | number | boolean | null | readonly JsonValue[] | { [key: string]: JsonValue };

/** A data module: the value of its default export at a pivot. */
export type Provider = (pivot: Pivot) => JsonValue | Promise<JsonValue>;

/** The `meta` with which a plugin keeps a module from the LWC compiler. */
export const PLAIN_MODULE = { quayside: { plain: true } };

export interface ProvideContext {
  /** The text that a file or a package exports under this specifier, if it exports just a string. */
  suppliedText(): string | undefined;
  /** Whether a file or a package has a module of any kind under this specifier. */
  isSupplied(): boolean;
}

/** What a service class is constructed with. It is frozen. */
export interface PublicConfig {
  readonly projectDir: string;
  readonly buildDir: string;
  readonly moduleDir: string;
  readonly compilerConfig: Readonly<Record<string, unknown>>;
  readonly server: { readonly basePath: string; readonly resourceRoot: string };
  readonly additionalProperties: Readonly<Record<string, unknown>>;
}

export interface ResourceMetadata {
  dependencies: string[];
  dynamicImports?: { specifier: string; pivots?: string[] }[];
}

/** An addressable service's answer: a module, or JSON. */
export interface RequestOutput {
  type: 'component' | 'json';
  specifier: string;
  success: boolean;
  diagnostics: Diagnostic[];
  resource?: { code?: string; map?: unknown; outputConfig?: unknown; json?: JsonValue };
  metadata?: ResourceMetadata;
  uid?: string;
}

/** What the container tells a service along with a request. */
export interface ContainerContext {
  metadata: { importMap: { imports: Record<string, string> } };
  /** The container's config as options for `compile`, at the request's pivot and mode. */
  compilerConfig: Readonly<Record<string, unknown>>;
  app: { defaultComponent?: string | undefined; defaultTemplate?: string | undefined; nativeShadow: boolean };
  /** Calls `compile` with `input` laid over `compilerConfig`, and gives the result as an answer. */
  compile(specifier: string, input?: Record<string, unknown>): Promise<RequestOutput>;
}

export interface OutputPage {
  /** From the output folder, such as `es/index.html`. */
  readonly path: string;
  readonly route: string;
  readonly pivot: Pivot;
  html: string;
  /** Add the markup that scripts will put into the page. The policy then allows its inline styles and handlers. */
  readonly addedMarkup: string[];
}

/** A build, just before it is written. */
export interface BuildOutput {
  /** Every file but the pages and the manifest, by its path from the output folder. */
  readonly files: Map<string, string | Uint8Array>;
  readonly pages: readonly OutputPage[];
  /** Add to it to warn, or to fail the build. */
  readonly diagnostics: Diagnostic[];
}

/** Takes part in a build. Every member is optional. */
export interface Service {
  /** Names the service in diagnostics. The default is the name of its class. */
  name?: string;
  /** Runs once, in the order of the list. */
  initialize?(): void | Promise<void>;
  /** Runs once, in reverse order, also after a failure. */
  shutdown?(): void | Promise<void>;
  /** A Rollup plugin that joins the compilation. */
  getPlugin?(pivot: Pivot): InputPluginOption | (Plugin & { enforce?: 'post' });
  /** The dimensions on which that plugin's output depends. Omitted means all of them. */
  pivots?: readonly string[];
  /**
   * States that the plugin's output depends only on this text, the pivot, the modules that it is given and
   * the files that it passes to `addWatchFile`. Without it, the plugin runs in every build.
   */
  cacheKey?: string;
  /** Supplies a data module for the specifier, or returns nothing to leave it to others. */
  provide?(
    specifier: string,
    context: ProvideContext,
  ): Provider | null | undefined | Promise<Provider | null | undefined>;
  /** The URL patterns that the service answers. */
  uri?: string | string[];
  /** Import map entries: specifiers, or prefixes that end in `/`, and their URLs. */
  mappings?: Record<string, string>;
  toSpecifier?(url: string): string;
  request?(
    specifier: string,
    pivot: Pivot,
    context: ContainerContext,
  ): RequestOutput | Promise<RequestOutput>;
  /** Adds or changes files and pages before they are written. */
  finalize?(output: BuildOutput): void | Promise<void>;
}

export type ServiceClass = new (config: PublicConfig) => Service;
