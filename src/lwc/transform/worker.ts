// The entry point of a worker thread, which lives for one run.
import { batchTransformer } from './batch.ts';

export default batchTransformer();
