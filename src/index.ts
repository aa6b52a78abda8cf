export { build } from './app/build.ts';
export { compile } from './compile/compile.ts';
export { transform } from './compile/transform.ts';
export { defineConfig } from './container/config/config-types.ts';
export { createContainer } from './container/container.ts';
export { serve } from './dev/serve.ts';
export { version } from './packages/version.ts';
export { release } from './release/release.ts';
export { AddressableService } from './service/addressable-service.ts';

export type { BuildOptions, BuildResult } from './app/build.ts';
export type { TransformOptions, TransformOutput } from './compile/transform.ts';
export type {
  CompileInput,
  CompileMetadata,
  CompileOutput,
  CompileResult,
  CompilerPlugin,
  DynamicImport,
  EnforcedPlugin,
  Format,
  FormatConfig,
  InlineConfig,
  OutputConfig,
} from './compile/types.ts';
export type { Config } from './container/config/config-types.ts';
export type { Container } from './container/container.ts';
export type { Manifest } from './container/manifest.ts';
export type { DevServer, ServeOptions } from './dev/server-types.ts';
export type { Diagnostic, DiagnosticLevel } from './diagnostics/diagnostic.ts';
export type { BundleMetadata, ClassMember, ComponentMetadata } from './lwc/metadata/types.ts';
export type { LwcOptions, ModuleRecord, StylesheetConfig } from './lwc/options.ts';
export type { ReleaseOptions, ReleaseResult } from './release/release.ts';
export type {
  BuildOutput,
  ContainerContext,
  JsonValue,
  Pivot,
  ProvideContext,
  Provider,
  PublicConfig,
  RequestOutput,
  Service,
  ServiceClass,
} from './service/contract.ts';

// The names that `@webruntime/compiler` gave these types.
export type {
  CompileInput as RuntimeCompilerOptions,
  CompileMetadata as RuntimeCompilerMetadata,
  CompileOutput as RuntimeCompilerOutput,
} from './compile/types.ts';
export type { LwcOptions as LwcPluginOptions } from './lwc/options.ts';
