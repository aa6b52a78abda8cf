import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { Plugin } from 'rollup';
import type { CacheStore } from '../../cache/cache-store.ts';
import { portableKey } from '../../cache/portable.ts';
import { untilAborted } from '../../diagnostics/abort.ts';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { notInShares, shareNotPortable } from '../../diagnostics/share-messages.ts';
import { type Observation, packObservations, unpackObservations } from '../../files/observations.ts';
import type { Pivot } from '../../service/contract.ts';
import type { MappedCode } from '../../syntax/source-map.ts';
import { type FullLinkRequest, link } from '../link/link.ts';
import type { Run } from '../link/run.ts';
import { type Obstacle, whyNotReused } from './obstacles.ts';
import { CallCheck } from './plugins/check-calls.ts';
import { hookThatMustRun, isChecked, isCheckedOnEdits, pluginsKey } from './plugins/checked-plugins.ts';
import { CallRecorder } from './plugins/record-calls.ts';
import {
  changedProvision,
  changedResolution,
  changedStyles,
  diagnosticsOfRun,
  editedMarkup,
  type StoredRun,
  storeRun,
} from './stored-run.ts';
import { type Skeleton, skeletonOf, swapBodies } from './swap-bodies.ts';

/** Its result must be plain data. */
export interface ReusableRequest<Result> extends FullLinkRequest<Result> {
  /** The same result, with new code for the chunks of these file names. */
  withCode: (result: Result, codes: Map<string, MappedCode>) => Result;
  /** Whatever the request depends on beside the run's options. */
  inputs: unknown;
  projectDir: string;
  /** Folders that a build itself creates, and that no import leads into unnoticed. */
  unseen: string[];
  /** What is being bundled, for a message. */
  subject?: string;
  /** For a share: the pivot at which a whole build will ask for this run, as far as the run has got. */
  servesAs?: (() => Pivot) | undefined;
}

/** What the cache holds for a request: a run, or the reason why the last one could not be stored. */
type Entry<Result> = StoredRun<Result> | { obstacle: Obstacle };

interface Slot {
  cache: CacheStore;
  key: string[];
  /** `key`, and any other that the run is to be stored under. */
  keys: () => string[][];
  unseen: ReadonlySet<string>;
}

/** Bundles, unless the cache holds a run that nothing has changed for, or only the bodies of templates and stylesheets. */
export async function linkOrReuse<Result>(
  run: Run,
  outside: Plugin[],
  request: ReusableRequest<Result>,
): Promise<Result | undefined> {
  const { options, report, sources, notes } = run;
  const slot = slotFor(run, outside, request);
  if ('kind' in slot) {
    mustLink(slot, run, request);
    warnOfShare(slot, outside, run, request);
    return link(run, outside, request);
  }

  const check = new CallCheck(run, outside);
  const reused = await untilAborted(options.signal, reuse(slot, run, request, check));
  if ('result' in reused) {
    warnOfShare(undefined, outside, run, request);
    return reused.result;
  }
  mustLink(reused, run, request);

  const recorder = new CallRecorder(run);
  const watched = outside.map((plugin, index) =>
    isChecked(plugin) ? recorder.watch(check.continued(plugin, index), index) : plugin,
  );
  const id = randomUUID();
  const obstacleMet = (): Obstacle | undefined =>
    recorder.fault ?? (notes.hasUnseenInput ? { kind: 'unseen input' } : undefined);
  const result = await link(run, watched, {
    ...request,
    onSkeletons(bodies) {
      if (obstacleMet() || report.failed) return;
      const unchecked = outside.filter((plugin) => !isCheckedOnEdits(plugin));
      storeSkeleton(id, skeletonOf(bodies, unchecked, sources), slot);
    },
  });
  const obstacle = obstacleMet();
  if (obstacle) store({ obstacle }, slot);
  else if (result !== undefined && !report.failed)
    store({ ...storeRun(result, recorder, run, slot.unseen), id }, slot);
  warnOfShare(obstacle, outside, run, request);
  return result;
}

/** Notes why there is a linking. Assembling shares allows none. */
function mustLink<Result>(obstacle: Obstacle, run: Run, request: ReusableRequest<Result>): void {
  const reason = whyNotReused(obstacle, request.projectDir);
  if (!run.cache?.isSealed) return run.modules.shortcuts.off('stored run', reason);
  const values = Object.entries(run.options.pivot).map(([name, value]) => `${name}=${value}`);
  throw new DiagnosticError(
    notInShares([request.subject ?? [], values.join(' ')].flat().join(' at '), reason),
  );
}

/** A share says at once if its run will be of no use elsewhere. That is never part of a stored run. */
function warnOfShare<Result>(
  obstacle: Obstacle | undefined,
  outside: Plugin[],
  { report }: Run,
  { servesAs, projectDir }: ReusableRequest<Result>,
): void {
  if (!servesAs || obstacle?.kind === 'off') return;
  const checked = outside.find(isChecked);
  if (obstacle)
    report.add(
      shareNotPortable(
        whyNotReused(obstacle, projectDir),
        'Do without that, or build the site on one machine.',
      ),
    );
  else if (checked)
    report.add(
      shareNotPortable(
        `the plugin "${checked.name}" has no cacheKey`,
        'Give it one, or check the project out at one path on every machine.',
      ),
    );
}

function slotFor<Result>(run: Run, outside: Plugin[], request: ReusableRequest<Result>): Slot | Obstacle {
  const { options, sources, cache } = run;
  if (!cache) return { kind: 'off' };
  if (options.typescript.transformers.length > 0) return { kind: 'transformer' };
  const obstacle = hookThatMustRun(outside);
  if (obstacle) return obstacle;
  const { plugins: _plugins, services: _services, signal: _signal, workers: _workers, ...settings } = options;
  const { include, exclude } = options.lwcOptions;
  const inputs = [
    // Globs start from the working folder.
    [include, exclude].flat().some((pattern) => typeof pattern === 'string') && process.cwd(),
    sources.toolchain.identity,
    pluginsKey(outside, sources.baseDir),
    request.input,
    request.inputs,
  ];
  const keyAt = (pivot: Pivot): string => portableKey([{ ...settings, pivot }, inputs], request.projectDir);
  const own = keyAt(options.pivot);
  const keys = (): string[][] =>
    Array.from(new Set([own, request.servesAs ? keyAt(request.servesAs()) : own]), (key) => ['run', key]);
  return { cache, key: ['run', own], keys, unseen: new Set(request.unseen) };
}

async function reuse<Result>(
  slot: Slot,
  run: Run,
  request: ReusableRequest<Result>,
  check: CallCheck,
): Promise<{ result: Result } | Obstacle> {
  const found = fittingRun<Result>(slot, run);
  if ('kind' in found) return found;
  const { stored, edited } = found;

  const [file] = edited.keys();
  const skeleton = file === undefined ? undefined : skeletonFor(stored, slot);
  const codes = skeleton && (await swapBodies(skeleton, [...edited.keys()], run));
  if (file !== undefined && !codes)
    return {
      kind: 'edit',
      file: path.resolve(run.sources.baseDir, file),
    };
  const obstacle =
    (await changedResolution(stored, run.sources)) ??
    (await changedStyles(stored, run.modules)) ??
    (await check.firstDifference(stored.calls, request)) ??
    (await changedProvision(stored, run.modules));
  if (obstacle) return obstacle;
  run.report.add(...diagnosticsOfRun(stored, run.sources.baseDir));
  if (!codes) {
    // The entry may come from a build that had no reason to store it under the other key.
    for (const key of slot.keys().slice(1)) slot.cache.write(key, stored);
    return { result: stored.result };
  }

  const files = Array.from(unpackObservations(stored.files), ([question, entry, digest]): Observation => [
    question,
    entry,
    (question === 'text' ? edited.get(entry) : undefined) ?? digest,
  ]);
  const result = request.withCode(stored.result, codes);
  const id = randomUUID();
  store({ ...stored, files: packObservations(files), result, id }, slot);
  storeSkeleton(id, skeleton, slot);
  return { result };
}

/** The stored run that fits the files best. A share's folder may still hold an old run of what is now another's. */
function fittingRun<Result>(
  { cache, key, unseen }: Slot,
  run: Run,
): { stored: StoredRun<Result>; edited: Map<string, string> } | Obstacle {
  let best: ReturnType<typeof fittingRun<Result>> = { kind: 'nothing stored' };
  for (const stored of cache.readEach<Entry<Result>>(key)) {
    if ('obstacle' in stored) {
      if ('kind' in best) best = stored.obstacle;
      continue;
    }
    const edited = editedMarkup(stored, run.sources, unseen);
    if (!('kind' in edited) && edited.size === 0) return { stored, edited };
    if ('kind' in best) best = 'kind' in edited ? edited : { stored, edited };
  }
  return best;
}

function skeletonFor(stored: StoredRun<unknown>, { cache, key }: Slot): Skeleton | undefined {
  // Another build may have written one of the two entries and not yet the other.
  for (const [run, skeleton] of cache.readEach<[string, Skeleton]>([...key, 'skeleton']))
    if (run === stored.id) return skeleton;
  return undefined;
}

function store<Result>(entry: Entry<Result>, { cache, keys }: Slot): void {
  for (const key of keys()) cache.write(key, entry);
}

function storeSkeleton(run: string, skeleton: Skeleton | undefined, { cache, keys }: Slot): void {
  for (const key of skeleton ? keys() : []) cache.write([...key, 'skeleton'], [run, skeleton]);
}
