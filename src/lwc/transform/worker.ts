// The entry point of a worker thread, which lives for one run.
import util from 'node:util';
import { byUrgency } from '../../workers/job-lane.ts';
import { batchTransformer } from './batch.ts';

// The selector parser wraps two functions in a deprecation warning for each selector that LWC scopes. The wrappers keep
// whole syntax trees alive, which costs a third of a stylesheet's time. Only the compilers run in this thread.
util.deprecate = (wrapped) => wrapped;

export default byUrgency(batchTransformer());
