import * as v from 'valibot';
import { nonEmptyText, recordOf } from '../diagnostics/check-options.ts';
import { type FilePattern, filePatternSchema } from '../globs/file-filter.ts';

/** It is given TypeScript's language service, and returns `{ before, after }`. */
export type TransformerCreator = (languageService: never) => object | undefined;

export interface TypeScriptOptions {
  /** One tsconfig for every file, in place of the nearest. */
  tsconfig?: string;
  /** Laid under the tsconfig. */
  tsconfigDefaults?: Record<string, unknown>;
  /** Laid over it. */
  tsconfigOverride?: Record<string, unknown>;
  /** Which files have their types stripped. By default, every `.ts`, `.mts` and `.cts`. */
  include?: FilePattern;
  exclude?: FilePattern;
  /** With these, the project's TypeScript compiles each file. */
  transformers?: readonly TransformerCreator[];
}

const json = v.optional(
  recordOf<unknown>(() => true, 'anything'),
  {},
);

export const typescriptSchema = v.object({
  tsconfig: v.optional(nonEmptyText),
  tsconfigDefaults: json,
  tsconfigOverride: json,
  include: filePatternSchema,
  exclude: filePatternSchema,
  transformers: v.optional(v.array(v.function()), []),
});

export type CheckedTypeScriptOptions = v.InferOutput<typeof typescriptSchema>;

export function isTypeScript(file: string): boolean {
  return /\.[cm]?ts$/.test(file);
}
