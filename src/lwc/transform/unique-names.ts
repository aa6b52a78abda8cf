import path from 'node:path';
import { shortHash } from '../../files/hash.ts';
import type { CompilerOptions } from '../options.ts';
import { replaceVariables, variablePattern } from './generated-code.ts';
import type { TransformJob } from './job.ts';

const GENERATED_BINDINGS = {
  template: variablePattern(String.raw`tmpl|stc\d+|\$fragment\d+`),
  style: variablePattern('stylesheet'),
};
const COMPONENT_BINDING = /\b(const |export default )__lwc_component_class_internal(?= =|;)/g;

/**
 * LWC gives every template, stylesheet and component the same top-level names. Rollup would tell them
 * apart by trying `tmpl$1`, `tmpl$2` and so on for each one, which takes quadratic time.
 */
export function withUniqueNames(code: string, job: TransformJob, options: CompilerOptions): string {
  if (options.targetSSR || (job.kind === 'template' && options.experimentalComplexExpressions)) return code;

  const identity = `${job.namespace}/${job.name}/${path.basename(job.file)}`;
  const suffix = shortHash(identity).slice(0, 8);
  if (job.kind !== 'script') {
    return replaceVariables(code, GENERATED_BINDINGS[job.kind], (name) => `${name}_${suffix}`);
  }
  if (job.source.includes('__lwc_component_class')) return code;
  // The suffix is as long as the word that it replaces, so the source map stays right.
  return code.replace(COMPONENT_BINDING, `$1__lwc_component_class_${suffix}`);
}
