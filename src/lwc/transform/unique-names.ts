import path from 'node:path';
import { shortHash } from '../../files/hash.ts';
import type { TransformJob, TransformSettings } from './job.ts';

const LITERAL = ['"', "'", '`']
  .map((quote) => String.raw`${quote}[^${quote}\\]*(?:\\.[^${quote}\\]*)*${quote}`)
  .join('|');
// A name that is not part of a longer one, nor a property after a dot (a spread has three dots).
const bindings = (names: string): RegExp =>
  new RegExp(String.raw`${LITERAL}|(?<![\w$])(?<!(?<!\.\.)\.)(${names})(?![\w$:]|[^ -~\n])`, 'gs');

const GENERATED_BINDINGS = {
  template: bindings(String.raw`tmpl|stc\d+|\$fragment\d+`),
  style: bindings('stylesheet'),
};
const COMPONENT_BINDING = /\b(const |export default )__lwc_component_class_internal(?= =|;)/g;

/**
 * LWC gives every template, stylesheet and component the same top-level names. Rollup would tell them
 * apart by trying `tmpl$1`, `tmpl$2` and so on for each one, which takes quadratic time.
 */
export function withUniqueNames(code: string, job: TransformJob, { options }: TransformSettings): string {
  // Only the plain output of the compilers is regular enough to rename without parsing it.
  if (options.targetSSR || (job.kind === 'template' && options.experimentalComplexExpressions)) return code;

  const identity = `${job.namespace}/${job.name}/${path.basename(job.file)}`;
  const suffix = shortHash(identity).slice(0, 8);
  if (job.kind !== 'script') {
    return code.replace(GENERATED_BINDINGS[job.kind], (text, name?: string) =>
      name ? `${name}_${suffix}` : text,
    );
  }
  if (job.source.includes('__lwc_component_class')) return code;
  // The suffix is as long as the word that it replaces, so the source map stays right.
  return code.replace(COMPONENT_BINDING, `$1__lwc_component_class_${suffix}`);
}
