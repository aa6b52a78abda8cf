import path from 'node:path';
import type { GetModuleInfo, OutputOptions, OutputPlugin } from 'rollup';
import { placed } from '../../../diagnostics/place.ts';
import { runsEagerly, runsOutOfOrder } from '../../../diagnostics/syntax-messages.ts';
import { portablePath } from '../../../files/paths.ts';
import type { Run } from '../run.ts';
import type { Generate } from '../output-format.ts';
import { type Chunks, OrderCheck } from './order-check.ts';
import { type Cut, type Layout, type Misordered, splitChunks } from './split-chunks.ts';
import { fileBehind } from '../commonjs.ts';

// One cut can bring out an inversion that another hid, so each kind is tried more than once.
const CUTS: readonly Cut[] = ['late', 'late', 'between', 'between', 'alone', 'alone', 'alone', 'alone'];

const HINTS = {
  cycle: 'A cycle of imports leads through the first, and a cycle is kept in one chunk. Break the cycle.',
  external:
    'External modules run before a bundle of one file. Bundle it too, or load the first module separately.',
  other: 'Import the first module in the second, or move what it does into a function.',
};

// A CommonJS file is wrapped in a function, which this module calls.
const isCommonJs = (id: string): boolean => id.endsWith('?commonjs-es-import');

/**
 * A chunk's imports all run before its own code, and a shared chunk has one order for all who import it. So chunks can run
 * modules in another order than the language does. Where the modules could tell, this splits the chunks and renders again.
 * With a `rehearsal`, it renders once more when the chunks are right, and only then lets the outside plugins take part.
 */
export function keepingOrder(
  generate: Generate,
  run: Pick<Run, 'sources' | 'notes' | 'report'>,
  isApplication: boolean,
  rehearsal: { isOn: boolean } | undefined,
): Generate {
  const { isMarkup } = run.notes;
  // Every format of a release has the same chunks, so the search is made once.
  let settled: { layout: Layout | undefined } | undefined;

  return async (options) => {
    const isOneFile = options.inlineDynamicImports === true;
    if (settled && !isOneFile) return generate({ ...options, ...chunkOptionsFor(settled.layout) });

    const cuts = isOneFile ? [] : [...CUTS];
    let check: OrderCheck | undefined;
    let layout: Layout | undefined;
    let best = { layout, faults: Infinity };

    /** Whether to go on with these chunks. If not, `layout` is what to try next. */
    function accepts(chunks: Chunks, infoOf: GetModuleInfo): boolean {
      const known = (check ??= new OrderCheck(infoOf, chunks, { isMarkup, isApplication, isCommonJs }));
      const misordered = known.misordered(chunks, isOneFile);
      const faults = misordered.reduce((sum, { inversions }) => sum + inversions.length, 0);
      if (faults < best.faults) best = { layout, faults };
      const finer = finerLayout(chunks, misordered, cuts, known);
      if (finer || layout !== best.layout) {
        layout = finer ?? best.layout;
        if (!finer) cuts.length = 0;
        return false;
      }
      warn(misordered, isOneFile ? chunks : {}, known, infoOf, run);
      return true;
    }

    if (rehearsal) rehearsal.isOn = !isOneFile;
    for (;;) {
      let isAccepted: boolean | undefined;
      const inspector: OutputPlugin = {
        name: 'quayside:keep-order',
        renderChunk: {
          order: 'pre',
          handler(_code, _chunk, _options, { chunks }) {
            // Rollup shows its chunks only now. Ending the attempt here spares minifying them.
            if (!(isAccepted ??= accepts(chunks, this.getModuleInfo)) || rehearsal?.isOn)
              throw new Error('The chunks are to be split');
          },
        },
      };
      try {
        const output = await generate({
          ...options,
          ...chunkOptionsFor(layout),
          plugins: [inspector, options.plugins],
        });
        if (!isOneFile) settled = { layout };
        return output;
      } catch (error) {
        if (isAccepted === false) continue;
        if (!rehearsal?.isOn) throw error;
        rehearsal.isOn = false;
      }
    }
  };
}

/** Uses up `cuts` until one of them changes something. */
function finerLayout(
  chunks: Chunks,
  misordered: Misordered[],
  cuts: Cut[],
  check: OrderCheck,
): Layout | undefined {
  const current = Object.values(chunks)
    .map(({ moduleIds }) => moduleIds)
    .filter((ids) => ids.length > 0);
  const mendable = misordered
    .map((head) => ({
      ...head,
      inversions: head.inversions.filter((each) => !check.isInCycle(each, head.expected)),
    }))
    .filter(({ inversions }) => inversions.length > 0);
  for (let cut = mendable[0] && cuts.shift(); cut; cut = cuts.shift()) {
    const finer = splitChunks(current, mendable, cut, check);
    if (finer.length > current.length) return finer;
  }
  return undefined;
}

/** Every module is given its chunk, since Rollup would group the others anew around those that are. */
function chunkOptionsFor(layout: Layout | undefined): OutputOptions {
  if (!layout) return {};
  const counts = new Map<string, number>();
  const names = new Map(
    layout.flatMap((ids) => {
      const stem = path.parse(fileBehind(ids.at(-1) ?? '')).name.replace(/[^\w-]/g, '_');
      const count = counts.set(stem, (counts.get(stem) ?? 0) + 1).get(stem);
      return ids.map((id) => [id, count === 1 ? stem : `${stem}.${count}`]);
    }),
  );
  return { manualChunks: (id) => names.get(id), onlyExplicitManualChunks: true };
}

function warn(
  misordered: Misordered[],
  oneFile: Chunks,
  check: OrderCheck,
  infoOf: GetModuleInfo,
  { report, sources }: Pick<Run, 'sources' | 'report'>,
): void {
  const nameOf = (id: string): string => nameInMessage(id, sources.projectDir);
  for (const { inversions, expected } of misordered) {
    for (const inversion of inversions) {
      const { late, early } = inversion;
      const reason = check.isInCycle(inversion, expected)
        ? 'cycle'
        : infoOf(early)?.isExternal
          ? 'external'
          : 'other';
      if (reason === 'other' && check.isPutOff(inversion)) continue;
      const problem = runsOutOfOrder(nameOf(late), nameOf(early), HINTS[reason]);
      report.add(infoOf(late)?.isExternal ? problem : placed(problem, sources.nameOf(fileBehind(late))));
    }
  }
  for (const { lazy, importer } of Object.values(oneFile).flatMap((chunk) => check.eager(chunk)))
    report.add(placed(runsEagerly(nameOf(lazy), nameOf(importer)), sources.nameOf(fileBehind(lazy))));
}

export function nameInMessage(id: string, projectDir: string): string {
  return path.isAbsolute(fileBehind(id)) ? portablePath(projectDir, fileBehind(id)) : fileBehind(id);
}
