/** The map of one transform, in the shape that Rollup chains. Its one source is the transform's input. */
export interface StepMap {
  version: 3;
  sources: string[];
  names: string[];
  mappings: string;
}

export function stepMap({
  mappings = '',
  names = [],
}: Partial<Pick<StepMap, 'mappings' | 'names'>>): StepMap {
  return { version: 3, sources: [''], names, mappings };
}

/**
 * For generated code that has no finer map, such as a template's. Leading each line to the top of its
 * file names the right file, where an empty map would blame the module that happens to come before.
 */
export function mapToTopOfFile(code: string): StepMap {
  return stepMap({ mappings: code.replace(/[^\n]+/g, 'AAAA').replaceAll('\n', ';') });
}
