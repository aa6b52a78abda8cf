import { isDeepStrictEqual } from 'node:util';
import type { Shortcut } from '../../../diagnostics/shortcut-log.ts';
import { parseScript } from '../../../syntax/parse.ts';
import type { Compile, Transformed, TransformJob, TransformSettings } from '../../transform/job.ts';
import { loadCompiler } from '../../transform/official.ts';
import type { InstalledShared } from '../fast-path/earlier-releases.ts';
import { compileFast } from '../fast-path/fast-path.ts';
import { Unsure } from '../fast-path/script.ts';
import { withUniqueNames } from '../unique-names.ts';
import { scriptSamples, underApiVersions } from './samples.ts';
import { meaningOf } from './script-meaning.ts';

/** The short cuts for scripts that give another meaning than the official compiler does. */
export async function probeScripts(settings: TransformSettings, official: Compile): Promise<Shortcut[]> {
  const jobs = await underApiVersions(scriptSamples(), settings);
  const results = await Promise.all(jobs.map(async (job) => ({ job, expected: await official(job) })));
  const shared = (await loadCompiler(settings.compilers.shared)) as InstalledShared;
  const checks: [Shortcut, (job: TransformJob, expected: Transformed) => boolean][] = [
    ['fast path', (job, expected) => fastPathAgrees(job, expected, settings, shared)],
    ['unique names', (job, { code }) => code === undefined || namesAgree(job, code)],
  ];
  return checks.flatMap(([name, agrees]) => {
    try {
      return results.every(({ job, expected }) => agrees(job, expected)) ? [] : [name];
    } catch {
      // The release may lack a helper that the short cut calls.
      return [name];
    }
  });
}

function fastPathAgrees(
  job: TransformJob,
  { code, diagnostics }: Transformed,
  settings: TransformSettings,
  shared: InstalledShared,
): boolean {
  const fast = compileFast(parseScript(job.source), job, settings, shared);
  if (fast instanceof Unsure) return true;
  return diagnostics.length === 0 && isDeepStrictEqual(meaningIn(fast.code, job), meaningIn(code, job));
}

/** The new name must stand only where a variable did, and not in a string or a key. */
function namesAgree(job: TransformJob, code: string): boolean {
  const anonymous = (text: string): string =>
    JSON.stringify(meaningIn(text, job)).replace(/(?<="name":"__lwc_component_class)\w+/g, '');
  return anonymous(withUniqueNames(code, job)) === anonymous(code);
}

function meaningIn(code: string | undefined, { source }: TransformJob): unknown {
  const { program, errors } = parseScript(code ?? '');
  if (code === undefined || errors.length > 0) throw new Error('The script was not compiled to JavaScript');
  return meaningOf(program, code, source);
}
