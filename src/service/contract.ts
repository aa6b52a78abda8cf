import type { InputPluginOption } from 'rollup';

/** A point in a context space, such as `{ locale: 'es', formFactor: 'Small' }`. */
export type Pivot = Readonly<Record<string, string>>;

export type JsonValue =
  string | number | boolean | null | readonly JsonValue[] | { [key: string]: JsonValue };

/** A data module: the value of its default export at a pivot. */
export type Provider = (pivot: Pivot) => JsonValue | Promise<JsonValue>;

/** What a service class is constructed with. It is frozen. */
export interface PublicConfig {
  readonly projectDir: string;
  readonly buildDir: string;
  readonly moduleDir: string;
  readonly compilerConfig: Readonly<Record<string, unknown>>;
  readonly server: { readonly basePath: string; readonly resourceRoot: string };
  readonly additionalProperties: Readonly<Record<string, unknown>>;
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
  getPlugin?(pivot: Pivot): InputPluginOption;
  /** The dimensions on which that plugin's output depends. Omitted means all of them. */
  pivots?: readonly string[];
  /** Supplies a data module for the specifier, or returns nothing to leave it to others. */
  provide?(specifier: string): Provider | null | undefined | Promise<Provider | null | undefined>;
  /** The URL patterns that the service answers. */
  uri?: string | string[];
  /** Import map entries: specifiers, or prefixes that end in `/`, and their URLs. */
  mappings?: Record<string, string>;
  toSpecifier?(url: string): string;
}

export type ServiceClass = new (config: PublicConfig) => Service;
