import type MagicString from 'magic-string';
import type { DefaultImport } from '../../lwc/shortcuts/default-imports.ts';
import type { ClosedPart, TransformJob } from '../../lwc/transform/job.ts';
import { mapOfEdits, type StepMap } from '../../syntax/source-map.ts';

/** A module on its way from a file's text to JavaScript. Each step takes one and gives the next. */
export interface Module {
  readonly id: string;
  readonly code: string;
  /** The map of each step so far. Without source maps, there are only those that diagnostics need. */
  readonly maps: readonly StepMap[];
  /** Whether a compiler has rewritten it, so that a place in the code is no place in the file. */
  readonly isRewritten?: boolean;
  /** A fault has been reported, and the code is of no use. */
  readonly isBroken?: boolean;
  /** Set on a template or stylesheet that a bundler has to see whole: it has effects, or reads `import.meta`. */
  readonly staysWhole?: boolean;
  /** Set once LWC has compiled it. */
  readonly job?: TransformJob;
  /** Its imports that could as well be constants. */
  readonly constantLike?: readonly DefaultImport[] | undefined;
  /** As LWC has left them. A later edit may have changed one. */
  readonly closedParts?: readonly ClosedPart[] | undefined;
  /** Its dynamic imports that have become calls to the loader module. */
  readonly loaderRequests?: readonly string[];
}

export function moduleOf(id: string, code: string): Module {
  return { id, code, maps: [] };
}

export function rewritten(module: Module, { code, map }: { code: string; map: StepMap }): Module {
  return { ...module, code, maps: [...module.maps, map], isRewritten: true };
}

export function withEdits(module: Module, edited: MagicString, wantsMap: boolean): Module {
  if (!edited.hasChanged()) return module;
  return {
    ...module,
    code: edited.toString(),
    maps: wantsMap ? [...module.maps, mapOfEdits(edited)] : module.maps,
  };
}

export function broken(module: Module): Module {
  return { ...module, isBroken: true };
}

export function isMarkup({ job }: Pick<Module, 'job'>): boolean {
  return job !== undefined && job.kind !== 'script';
}
