import type { ParseResult } from 'oxc-parser';
import { mapOfEdits, stepMap } from '../../../syntax/source-map.ts';
import { onlyPlaceOf } from '../../../text/only-place.ts';
import {
  type ClosedPart,
  optionsFor,
  type Transformed,
  type TransformJob,
  type TransformSettings,
} from '../../transform/job.ts';
import { completeShared, type InstalledShared, optionsKnownTo } from './earlier-releases.ts';
import { editScript } from './edit-script.ts';
import { Unsure } from './script.ts';

/** Compiles a script by editing it. For a script that has to go to the official compiler, it returns the doubt. */
export function compileFast(
  parsed: ParseResult,
  job: TransformJob,
  settings: TransformSettings,
  shared: InstalledShared,
): Transformed | Unsure {
  if (parsed.errors.length > 0) return new Unsure('a syntax error');
  try {
    const options = optionsKnownTo(settings.version, optionsFor(job, settings));
    const parts: ClosedPart[] | undefined = settings.findsClosedParts ? [] : undefined;
    const edited = editScript(parsed.program, job, options, completeShared(shared), parts);
    const code = edited.toString();
    if (code === job.source) return { code, diagnostics: [] };
    return {
      code,
      map: settings.sourcemap ? mapOfEdits(edited) : stepMap({}),
      diagnostics: [],
      ...(parts && { closedParts: parts.filter(({ text }) => onlyPlaceOf(text, code) !== undefined) }),
    };
  } catch (error) {
    if (error instanceof Unsure) return error;
    throw error;
  }
}
