import { mapToTopOfFile } from '../../syntax/source-map.ts';
import type { Transformed, TransformJob, TransformSettings } from './job.ts';
import { describeThrown } from './lwc-errors.ts';
import { compileScript } from './script.ts';
import { compileStyle } from './style.ts';
import { compileTemplate } from './template.ts';

const COMPILERS = { script: compileScript, template: compileTemplate, style: compileStyle };

/** Compiles one script, template or stylesheet. A fault in it is a diagnostic, never an exception. */
export async function transformFile(job: TransformJob, settings: TransformSettings): Promise<Transformed> {
  try {
    const result = await COMPILERS[job.kind](job, settings);
    if (result.code === undefined || result.map?.mappings) return result;
    return { ...result, map: mapToTopOfFile(settings.sourcemap ? result.code : '') };
  } catch (error) {
    return { diagnostics: [describeThrown(error, job)] };
  }
}
