import type { Batch } from '../../workers/job-lane.ts';
import type { Transformed, TransformJob, TransformSettings } from './job.ts';
import { transformFile } from './transform-file.ts';
import { withUniqueNames } from './unique-names.ts';

/** Compiles files for a bundle, in a worker thread or in the main one. */
export default async function transformBatch({
  settings,
  jobs,
}: Batch<TransformSettings, TransformJob>): Promise<Transformed[]> {
  const results: Transformed[] = [];
  for (const job of jobs) {
    const result = await transformFile(job, settings);
    results.push(
      result.code === undefined ? result : { ...result, code: withUniqueNames(result.code, job, settings) },
    );
  }
  return results;
}
