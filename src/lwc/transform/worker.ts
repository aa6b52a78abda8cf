// The entry point of a worker thread, which lives for one run.
import { byUrgency } from '../../workers/job-lane.ts';
import { batchTransformer } from './batch.ts';

export default byUrgency(batchTransformer());
