import * as v from 'valibot';
import { nonEmptyText as name } from '../diagnostics/check-options.ts';
import { type FilePattern, filePatternSchema } from '../globs/file-filter.ts';

/** A specifier that names one file. */
export interface AliasRecord {
  name: string;
  path: string;
}

/** A folder of `namespace/name` folders or, given `namespace`, of `name` folders. */
export interface DirRecord {
  dir: string;
  namespace?: string | undefined;
}

/** The modules that an installed package exposes, some of them renamed by `map`. */
export interface NpmRecord {
  npm: string;
  map?: Record<string, string> | undefined;
}

export type ModuleRecord = AliasRecord | DirRecord | NpmRecord;

export interface DynamicImportConfig {
  /** A module whose `load` export is called in place of `import()`. */
  loader?: string;
  /** Whether the argument of `import()` must be a string literal. The default is true. */
  strictSpecifier?: boolean;
}

export interface StylesheetConfig {
  customProperties?: {
    /** Whether a stylesheet may define custom properties. The default is false. */
    allowDefinition?: boolean;
    /** With `module`, each `var()` becomes a call to that module's default export. */
    resolution?: { type: 'native' } | { type: 'module'; name: string };
  };
}

/** The options that change what one file compiles to. They mean what they mean to `@lwc/compiler`. */
export interface LwcCompilerOptions {
  apiVersion?: number;
  componentFeatureFlagModulePath?: string;
  disableSyntheticShadowSupport?: boolean;
  dynamicImports?: DynamicImportConfig;
  enableDynamicComponents?: boolean;
  enableLightningWebSecurityTransforms?: boolean;
  enableLwcOn?: boolean;
  enablePrivateMethods?: boolean;
  enableStaticContentOptimization?: boolean;
  enableSyntheticElementInternals?: boolean;
  experimentalComplexExpressions?: boolean;
  /** The old name of `dynamicImports`. */
  experimentalDynamicComponent?: DynamicImportConfig;
  experimentalDynamicDirective?: boolean;
  preserveHtmlComments?: boolean;
  ssrMode?: 'sync' | 'async' | 'asyncYield';
  stylesheetConfig?: StylesheetConfig;
  targetSSR?: boolean;
}

/** The options of `@lwc/rollup-plugin`. */
export interface LwcOptions extends LwcCompilerOptions {
  /** A folder of modules, and the base of the relative paths in `modules`. The default is `baseDir`. */
  rootDir?: string;
  /** Records that come before the project's own. A string is a folder or a package. */
  modules?: readonly (ModuleRecord | string)[];
  /** Records that replace the built-in ones for the engine, synthetic shadow and the wire service. */
  defaultModules?: readonly (ModuleRecord | string)[];
  include?: FilePattern;
  exclude?: FilePattern;
  /** False sends every script to the official compiler. The default is true. */
  fastPath?: boolean;
  /** Whether the `apiVersion` in a component's `.js-meta.xml` wins over the `apiVersion` option. */
  apiVersionFromMeta?: boolean;
  /** The default for `outputConfig.sourcemap`. */
  sourcemap?: boolean | 'inline';
}

const flag = (fallback: boolean) => v.optional(v.boolean(), fallback);

/** What compiled components import their engine as. */
export function engineSpecifiers({ targetSSR }: Pick<LwcOptions, 'targetSSR'> = {}): string[] {
  return targetSSR ? ['lwc', '@lwc/ssr-runtime'] : ['lwc'];
}

const RECORD_SHAPES = '{ dir, namespace? }, { npm, map? } or { name, path }';
const RECORD_KINDS = [
  v.object({ dir: v.string(), namespace: v.optional(name) }),
  v.object({ npm: name, map: v.optional(v.record(v.string(), name)) }),
  v.object({ path: name, name }),
] as const;

/** The first key of each kind that a record is a whole one of. A stray key of another kind names no modules, and is passed over. */
function kindsIn(record: Record<string, unknown>): string[] {
  return RECORD_KINDS.flatMap((kind) => (v.is(kind, record) ? Object.keys(kind.entries).slice(0, 1) : []));
}

// The keys of other kinds are kept until they have been checked for.
export const moduleRecordSchema = v.pipe(
  v.union(
    RECORD_KINDS.map(({ entries }) => v.looseObject<v.ObjectEntries>(entries)),
    `expected ${RECORD_SHAPES}`,
  ),
  v.check(
    (record) => kindsIn(record).length === 1,
    ({ input }) =>
      `"${kindsIn(input).join('" and "')}" belong to different kinds of record. Write a record for each: ${RECORD_SHAPES}`,
  ),
  v.transform((record): ModuleRecord => v.parse(v.union(RECORD_KINDS), record)),
);

export const dynamicImportsSchema = v.object({
  loader: v.optional(v.string(), ''),
  strictSpecifier: flag(true),
});

export const stylesheetConfigSchema = v.object({
  customProperties: v.optional(
    v.object({
      allowDefinition: flag(false),
      resolution: v.optional(
        v.variant('type', [
          v.object({ type: v.literal('native') }),
          v.object({ type: v.literal('module'), name }),
        ]),
        { type: 'native' },
      ),
    }),
  ),
});

export const compilerOptionsSchema = v.object({
  apiVersion: v.optional(v.number()),
  componentFeatureFlagModulePath: v.optional(v.string(), ''),
  disableSyntheticShadowSupport: flag(false),
  dynamicImports: v.optional(dynamicImportsSchema),
  enableDynamicComponents: flag(true),
  enableLightningWebSecurityTransforms: flag(false),
  enableLwcOn: flag(true),
  enablePrivateMethods: flag(false),
  enableStaticContentOptimization: flag(true),
  enableSyntheticElementInternals: flag(false),
  experimentalComplexExpressions: flag(false),
  experimentalDynamicComponent: v.optional(dynamicImportsSchema),
  experimentalDynamicDirective: flag(true),
  fastPath: flag(true),
  preserveHtmlComments: flag(false),
  ssrMode: v.optional(v.picklist(['sync', 'async', 'asyncYield']), 'sync'),
  stylesheetConfig: v.optional(stylesheetConfigSchema),
  targetSSR: flag(false),
});

export const sourcemapSchema = v.union([v.boolean(), v.literal('inline')]);
const records = v.array(
  v.union(
    [name, moduleRecordSchema],
    ({ issues }) => issues?.find(({ type }) => type === 'check')?.message ?? `expected ${RECORD_SHAPES}`,
  ),
);

export const lwcOptionsSchema = v.object({
  ...compilerOptionsSchema.entries,
  rootDir: v.optional(v.string()),
  modules: v.optional(records, []),
  defaultModules: v.optional(records),
  apiVersionFromMeta: flag(false),
  include: filePatternSchema,
  exclude: filePatternSchema,
  sourcemap: v.optional(sourcemapSchema, false),
});

export type CheckedLwcOptions = v.InferOutput<typeof lwcOptionsSchema>;

export type CompilerOptions = ReturnType<typeof pickCompilerOptions>;

/** The options that reach the compilers, with the old spellings folded in. */
export function pickCompilerOptions(checked: v.InferOutput<typeof compilerOptionsSchema>) {
  const { experimentalDynamicComponent, dynamicImports, stylesheetConfig, ...others } = v.parse(
    compilerOptionsSchema,
    checked,
  );
  return {
    ...others,
    dynamicImports: dynamicImports ?? experimentalDynamicComponent ?? v.parse(dynamicImportsSchema, {}),
    customProperties: stylesheetConfig?.customProperties,
  };
}
