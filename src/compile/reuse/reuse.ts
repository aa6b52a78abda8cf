import type { Plugin } from 'rollup';
import type { CacheStore } from '../../cache/cache-store.ts';
import { portableKey } from '../../cache/portable.ts';
import { untilAborted } from '../../diagnostics/abort.ts';
import type { Observation } from '../../files/file-tree.ts';
import { shortHash } from '../../memo/hash.ts';
import { LATE_HOOKS } from '../link/hooks.ts';
import { type FullLinkRequest, link } from '../link/link.ts';
import type { Run } from '../link/run.ts';
import { editedMarkup, replayRun, type StoredRun, storeRun } from './stored-run.ts';
import { type Skeleton, skeletonOf, swapBodies } from './swap-bodies.ts';

/** Its result must survive JSON. */
export interface ReusableRequest<Result> extends FullLinkRequest<Result> {
  /** The same result, with new code for the chunks of these file names. */
  withCode: (result: Result, codes: Map<string, string>) => Result;
  /** Whatever the request depends on beside the run's options. */
  inputs: unknown;
  projectDir: string;
  /** Folders that a build itself creates, and that no import leads into unnoticed. */
  unseen: string[];
}

/** Bundles, unless the cache holds a run that nothing has changed for, or only the bodies of templates and stylesheets. */
export async function linkOrReuse<Result>(
  run: Run,
  outside: Plugin[],
  request: ReusableRequest<Result>,
): Promise<Result | undefined> {
  const { options, report, sources, notes } = run;
  // A plugin that does not state its inputs may do anything, so it has to run. So has one that waits for the files.
  const canBeSkipped = (plugin: Plugin): boolean =>
    typeof plugin.cacheKey === 'string' && !LATE_HOOKS.some((hook) => plugin[hook]);
  const cache = outside.every(canBeSkipped) ? run.cache : undefined;
  const { plugins: _plugins, services: _services, signal: _signal, workers: _workers, ...settings } = options;
  const { include, exclude } = options.lwcOptions;
  const plugins = outside.map(({ name, cacheKey }) => [name, cacheKey]);
  const key = [
    'run',
    portableKey(
      [
        settings,
        (include ?? exclude) && process.cwd(),
        sources.toolchain.identity,
        plugins,
        request.input,
        request.inputs,
      ],
      request.projectDir,
    ),
  ];
  const unseen = new Set(request.unseen);

  const stored = cache?.read<StoredRun<Result>>(key);
  const reused =
    cache &&
    stored &&
    (await untilAborted(options.signal, reuse(stored, { cache, key, unseen }, run, request)));
  if (reused !== undefined) return reused;

  const { output: result, bodies } = await link(run, outside, request);
  // A transformer of TypeScript may read anything.
  const isCheckable = !notes.hasUnseenInput && options.typescript.transformers.length === 0;
  if (cache && result !== undefined && !report.failed && isCheckable) {
    store(storeRun(result, run, unseen), bodies && skeletonOf(bodies, outside, sources), {
      cache,
      key,
      unseen,
    });
  }
  return result;
}

interface Slot {
  cache: CacheStore;
  key: string[];
  unseen: ReadonlySet<string>;
}

async function reuse<Result>(
  stored: StoredRun<Result>,
  slot: Slot,
  run: Run,
  request: ReusableRequest<Result>,
): Promise<Result | undefined> {
  const edited = editedMarkup(stored, run.sources, slot.unseen);
  if (!edited) return undefined;
  if (edited.size === 0) return (await replayRun(stored, run)) ? stored.result : undefined;

  const entry = slot.cache.read<[files: string, skeleton: Skeleton]>([...slot.key, 'skeleton']);
  // Another build may have written one of the two entries and not yet the other.
  const skeleton = entry?.[0] === shortHash(JSON.stringify(stored.files)) ? entry[1] : undefined;
  const codes = skeleton && (await swapBodies(skeleton, [...edited.keys()], run));
  if (!codes || !(await replayRun(stored, run))) return undefined;
  const files = stored.files.map(([question, file, digest]): Observation => [
    question,
    file,
    (question === 'text' ? edited.get(file) : undefined) ?? digest,
  ]);
  const result = request.withCode(stored.result, codes);
  store({ ...stored, files, result }, skeleton, slot);
  return result;
}

function store(stored: StoredRun<unknown>, skeleton: Skeleton | undefined, { cache, key }: Slot): void {
  cache.write(key, stored);
  if (skeleton) cache.write([...key, 'skeleton'], [shortHash(JSON.stringify(stored.files)), skeleton]);
}
