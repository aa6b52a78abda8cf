import type { ParseResult } from 'oxc-parser';
import { mapOfEdits, stepMap } from '../../../syntax/source-map.ts';
import { CHECKED_VERSIONS } from '../checked-versions.ts';
import {
  optionsFor,
  type Transformed,
  type TransformJob,
  type TransformSettings,
} from '../../transform/job.ts';
import { editScript } from './edit-script.ts';
import { type LwcShared, Unsure } from './script.ts';

/** Compiles a script by editing it. It returns nothing for a script that has to go to the official compiler. */
export function compileFast(
  parsed: ParseResult,
  job: TransformJob,
  settings: TransformSettings,
  shared: LwcShared,
): Transformed | undefined {
  const options = optionsFor(job, settings);
  const needsBabel =
    options.targetSSR || options.enableLightningWebSecurityTransforms || options.enablePrivateMethods;
  if (!options.fastPath || needsBabel || !CHECKED_VERSIONS.has(settings.version) || parsed.errors.length > 0)
    return undefined;
  try {
    const edited = editScript(parsed.program, job, options, shared);
    const code = edited.toString();
    if (code === job.source) return { code, diagnostics: [] };
    return {
      code,
      map: settings.sourcemap ? mapOfEdits(edited) : stepMap({}),
      diagnostics: [],
    };
  } catch (error) {
    if (error instanceof Unsure) return undefined;
    throw error;
  }
}
