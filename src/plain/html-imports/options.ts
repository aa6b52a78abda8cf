import { createRequire } from 'node:module';
import path from 'node:path';
import * as v from 'valibot';
import { configNotLoaded } from '../../diagnostics/app-messages.ts';
import { checkOptions, nonEmptyText, REFUSING_UNKNOWN, textRecord } from '../../diagnostics/check-options.ts';
import { DiagnosticError, messageOf } from '../../diagnostics/diagnostic.ts';
import { invalidOption } from '../../diagnostics/messages.ts';
import { FileTree } from '../../files/file-tree.ts';
import { defaultExportOf, layOver, parseJson } from '../../text/json.ts';

/** A name, an absolute path, a function of the state and its config, or an object that holds one as `plugin`. */
export type PluginOption =
  string | ((state: never, conf: never) => unknown) | { plugin: PluginOption; id?: string };
export type PluginKind = 'plugins' | 'transforms' | 'generators' | 'protocols';

export interface HtmlImportsOptions extends Partial<Record<PluginKind, readonly PluginOption[]>> {
  files?: readonly string[] | null;
  /** Where relative paths start. The default is the working folder. */
  base?: string;
  out?: string;
  name?: string;
  html?: string;
  css?: string;
  js?: string;
  force?: boolean;
  eol?: string;
  /** Files to read more options from. The options given here override theirs. */
  rc?: string | readonly string[];
  conf?: Partial<Record<PluginKind, Record<string, object>>>;
  before?: Partial<Record<'plugins' | 'transforms', readonly PluginOption[]>>;
  after?: Partial<Record<'plugins' | 'transforms', readonly PluginOption[]>>;
  /** For `style-extract` and `style-inject`: the stylesheet for each module's id, relative to `out`. */
  stylesheets?: Readonly<Record<string, string>>;
  babel?: object;
}

export type ResolvedOptions = HtmlImportsOptions & {
  files: readonly string[];
  base: string;
  out: string;
  name: string;
};

const text = v.optional(nonEmptyText);
const list = v.optional(
  v.array(v.union([nonEmptyText, v.function(), v.looseObject({ plugin: v.unknown() })])),
);
const anyObject = v.optional(v.looseObject({}));
const hooks = v.optional(v.object({ plugins: list, transforms: list }));
const schema = v.object({
  files: v.nullish(v.array(nonEmptyText)),
  base: text,
  out: text,
  name: text,
  html: text,
  css: text,
  js: text,
  force: v.optional(v.boolean()),
  eol: v.optional(v.string()),
  rc: v.optional(v.union([nonEmptyText, v.array(nonEmptyText)])),
  plugins: list,
  transforms: list,
  generators: list,
  protocols: list,
  conf: v.optional(
    v.object({ plugins: anyObject, transforms: anyObject, generators: anyObject, protocols: anyObject }),
  ),
  before: hooks,
  after: hooks,
  stylesheets: v.optional(textRecord),
  babel: anyObject,
});

export function resolveOptions(given: HtmlImportsOptions): ResolvedOptions {
  const check = (options: unknown): void => void checkOptions(schema, options, REFUSING_UNKNOWN);
  check(given);
  const layers = [given.rc ?? []].flat().map((file) => readRc(path.resolve(given.base ?? '', file)));
  const options = [...layers, given].reduce(layOver, {}) as HtmlImportsOptions;
  check(options);
  if (!options.files?.length) throw new DiagnosticError(invalidOption('files', 'it needs at least one file'));
  if (Object.keys(options.babel ?? {}).length > 0) {
    throw new DiagnosticError(
      invalidOption(
        'babel',
        'Babel is not used',
        "Pass the script to Quayside's compile() with `outputConfig.target`.",
      ),
    );
  }
  const base = path.resolve(options.base ?? '');
  return {
    ...options,
    files: options.files,
    base,
    out: path.resolve(base, options.out ?? ''),
    name: options.name ?? 'components',
  };
}

function readRc(file: string): unknown {
  if (file.endsWith('.json')) return parseJson(new FileTree().readText(file), file);
  try {
    return defaultExportOf(createRequire(file)(file));
  } catch (error) {
    throw new DiagnosticError({
      ...configNotLoaded(messageOf(error).split('\n', 1)[0] ?? ''),
      filename: file,
    });
  }
}
