import path from 'node:path';
import { shortHash } from '../../memo/hash.ts';
import { maySpell, replaceVariables, variablePattern } from './generated-code.ts';
import type { TransformJob } from '../transform/job.ts';

const GENERATED_BINDINGS = {
  template: variablePattern(String.raw`tmpl|stc\d+|\$fragment\d+`),
  style: variablePattern('stylesheet'),
};
const GENERATED_WORD = /tmpl|stc\d|\$fragment/;

/**
 * LWC gives every template, stylesheet and component the same top-level names. Rollup would tell them
 * apart by trying `tmpl$1`, `tmpl$2` and so on for each one, which takes quadratic time.
 */
export function withUniqueNames(code: string, job: TransformJob): string {
  if (!isSafeToRename(job)) return code;
  const suffix = shortHash(`${job.namespace}/${job.name}/${path.basename(job.file)}`).slice(0, 8);
  return job.kind === 'script'
    ? // The suffix is as long as the word that it replaces, so the source map stays right.
      code.replaceAll('__lwc_component_class_internal', `__lwc_component_class_${suffix}`)
    : replaceVariables(code, GENERATED_BINDINGS[job.kind], (name) => `${name}_${suffix}`);
}

/** Whether every match is the compiler's own name. A stylesheet's text is only ever inside string literals. */
function isSafeToRename({ kind, source, file }: TransformJob): boolean {
  if (kind === 'script') return !(source + file).includes('__lwc_component_class');
  return kind === 'style' || !maySpell(source, GENERATED_WORD);
}
