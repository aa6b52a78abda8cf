import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import type { Origin } from '../../syntax/plain-classes.ts';
import type { StepMap } from '../../syntax/source-map.ts';
import type { CompilerOptions } from '../options.ts';
import type { ComponentName } from '../resolve/component-names.ts';
import type { SourceKind } from '../source-kind.ts';
import type { CompilerUrls } from '../toolchain.ts';
import type { DefaultImport } from '../shortcuts/default-imports.ts';

/** What is the same for every file of a run. */
export interface TransformSettings {
  /** The version of LWC. */
  version: string;
  /** See `Toolchain`. */
  identity: string;
  compilers: CompilerUrls;
  options: CompilerOptions;
  sourcemap: boolean;
  /** Whether a job may have an `apiVersion`. */
  hasOwnApiVersions?: boolean;
  /** Whether a script's result is to list its closed parts. */
  findsClosedParts?: boolean | undefined;
  /** The files in this folder take no short cut, and so start no probe. */
  unprobedFolder?: string | undefined;
}

export interface TransformJob extends ComponentName {
  kind: SourceKind;
  file: string;
  /** The file's name in diagnostics. */
  filename: string;
  source: string;
  scoped: boolean;
  /** The component's own version, which wins over the run's. */
  apiVersion?: number | undefined;
  /** Whether a script may use `ElementInternals` under synthetic shadow. It follows from `namespace` and `source`. */
  syntheticInternals?: true;
  /** Whether a script's default export is known not to be a component. */
  isLibrary?: boolean;
  /** The imports of a script that are known not to be components. */
  plainImports?: readonly Origin[];
  /** Whether the result for an equal template or stylesheet may serve for this one. */
  mayRecall?: boolean;
  /** Whether a plain stylesheet may be scoped without the style compiler. */
  mayScope?: boolean;
  /** Whether a large stylesheet may be compiled in pieces. */
  mayCut?: boolean;
}

/** A part of a compiled script that uses nothing of its module, and that a bundler could only copy. */
export interface ClosedPart {
  /** It stands once in the code. */
  text: string;
  /** For a run of methods: the globals that they use. Without this, the part is a literal. */
  globals?: string[];
}

/** `code` is missing if the diagnostics hold an error, and `map` if the code is the source. */
export interface Transformed {
  code?: string;
  map?: StepMap;
  diagnostics: Diagnostic[];
  /** For a script: the imports that could as well be constants. */
  constantLike?: DefaultImport[];
  /** For a script: the imports that its classes with fields extend, which it has taken for components. */
  parents?: Origin[];
  /** For a script that took the fast path, if the settings ask for them. */
  closedParts?: ClosedPart[];
  /** For a script: what it has that the fast path left to the official compiler. */
  doubt?: string;
}

export type Compile = (job: TransformJob) => Promise<Transformed>;

export function optionsFor(
  { apiVersion, syntheticInternals }: TransformJob,
  { options }: TransformSettings,
): CompilerOptions {
  const versioned = apiVersion === undefined ? options : { ...options, apiVersion };
  return syntheticInternals ? { ...versioned, enableSyntheticElementInternals: true } : versioned;
}
