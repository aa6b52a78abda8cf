import type { Batch } from '../../workers/job-lane.ts';
import { EqualTexts } from '../shortcuts/equal-texts.ts';
import type { Transformed, TransformJob, TransformSettings } from './job.ts';
import { transformFile } from './transform-file.ts';

/** Compiles the files of one run, in a worker thread or in the main one. */
export function batchTransformer(): (
  batch: Batch<TransformSettings, TransformJob>,
) => Promise<Transformed[]> {
  const equalTexts = new EqualTexts();
  return async ({ settings, jobs }) => {
    const results: Transformed[] = [];
    for (const job of jobs) {
      results.push(
        (await equalTexts.recall(job, settings)) ?? equalTexts.keep(job, await transformFile(job, settings)),
      );
    }
    return results;
  };
}
