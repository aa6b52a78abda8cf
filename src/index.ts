export { compile } from './compile/compile.ts';
export { transform } from './compile/transform.ts';
export { version } from './files/version.ts';
export { AddressableService } from './service/addressable-service.ts';

export type { TransformOptions, TransformOutput } from './compile/transform.ts';
export type {
  CompileInput,
  CompileMetadata,
  CompileOutput,
  CompileResult,
  CompilerPlugin,
  DynamicImport,
  Format,
  FormatConfig,
  InlineConfig,
  OutputConfig,
} from './compile/types.ts';
export type { Diagnostic, DiagnosticLevel } from './diagnostics/diagnostic.ts';
export type { BundleMetadata, ClassMember, ComponentMetadata } from './lwc/metadata/types.ts';
export type { LwcOptions, ModuleRecord, StylesheetConfig } from './lwc/options.ts';
export type { JsonValue, Pivot, Provider, PublicConfig, Service, ServiceClass } from './service/contract.ts';

// The names that `@webruntime/compiler` gave these types.
export type {
  CompileInput as RuntimeCompilerOptions,
  CompileMetadata as RuntimeCompilerMetadata,
  CompileOutput as RuntimeCompilerOutput,
} from './compile/types.ts';
export type { LwcOptions as LwcPluginOptions } from './lwc/options.ts';
