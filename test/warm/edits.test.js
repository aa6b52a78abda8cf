// After each of many seeded edits, a warm build must give the bytes and the diagnostics of a cold one.
// WARM_EDITS sets how many edits there are for each config, and WARM_SEED the first seed.
import { expect, test } from 'vitest';
import { project } from '../support/project.js';
import { chooser } from '../support/random.js';
import { expectSameAsCold } from '../support/warm.js';
import { EditedProject } from './edited-project.js';
import { configOf, EDITS } from './edits.js';

const COUNT = Number(process.env.WARM_EDITS ?? 30);
const FIRST = Number(process.env.WARM_SEED ?? 1);
// A new project now and then keeps a failure short to repeat, and the settings from drifting far from the usual ones.
const EDITS_OF_A_PROJECT = 50;

const CONFIGS = [
  ['with Rollup', {}],
  ['with Rolldown', { bundler: 'rolldown' }],
];

// Whatever the seed, each project gets these while they can still be reused.
const OPENING = ['nothing', 'edit a template', 'edit a stylesheet'];
const KINDS = Object.entries(EDITS).flatMap(([kind, [weight]]) => Array(weight).fill(kind));

/** Gives each edit that led to a successful build, and whether that build linked. */
async function editAndCompare(base, seed, count) {
  // The generator's first numbers are alike for seeds that are close.
  const choices = chooser(Math.imul(seed, 0x9e3779b1));
  const edited = new EditedProject(project());
  const [done, seen] = [[], []];
  const compare = () =>
    expectSameAsCold(
      edited.folder,
      () => configOf(edited, base),
      `seed ${seed}, ${JSON.stringify(edited.settings)}, after: ${done.join(', ')}`,
    );
  let { success } = await compare();
  expect(success).toBe(true);
  while (done.length < count) {
    if (success) edited.mark();
    const kind = success ? (OPENING[done.length] ?? choices.pick(KINDS)) : 'mend';
    if (success) EDITS[kind][1](edited, choices);
    else edited.undo(0);
    done.push(kind);
    const warm = await compare();
    ({ success } = warm);
    if (success)
      seen.push({
        kind,
        linked: warm.rolledUp,
        hasPlugin: edited.settings.plugins?.includes('checked') ?? true,
      });
  }
  return seen;
}

test.each(CONFIGS.map(([name, base], index) => [name, base, index]))(
  'after any edit, a warm build equals a cold one: %s',
  { timeout: 60_000 + COUNT * 5_000 },
  async (_, base, index) => {
    const seen = [];
    for (let made = 0; made < COUNT; made += EDITS_OF_A_PROJECT) {
      const seed = FIRST + made / EDITS_OF_A_PROJECT + index * 1000;
      seen.push(...(await editAndCompare(base, seed, Math.min(EDITS_OF_A_PROJECT, COUNT - made))));
    }
    const spared = seen.filter(({ linked }) => !linked);
    expect(seen.length).toBeGreaterThan(COUNT * 0.7);
    expect(Math.min(spared.length, seen.length - spared.length)).toBeGreaterThanOrEqual(
      Math.floor(COUNT / 10),
    );
    for (const isOfKind of [({ hasPlugin }) => hasPlugin, ({ kind }) => /template|stylesheet/.test(kind)])
      expect(spared.filter(isOfKind).length).toBeGreaterThanOrEqual(
        Math.ceil(COUNT / EDITS_OF_A_PROJECT) * 2,
      );
  },
);
