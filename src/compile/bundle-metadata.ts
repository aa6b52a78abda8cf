import type { OutputChunk } from 'rollup';
import { compareText } from '../diagnostics/report.ts';
import { readComponentMetadata } from '../lwc/metadata/component.ts';
import type { BundleMetadata, ModuleImportLocation } from '../lwc/metadata/types.ts';
import { writtenImports } from '../lwc/written-imports.ts';
import { parseDynamicImport } from './modules/inline-rules.ts';
import type { CompileMetadata, Format } from './types.ts';

export function runtimeMetadata(chunk: OutputChunk, loaderRequests: Iterable<string>): CompileMetadata {
  // Rollup lists the chunk itself among its dynamic imports once it has inlined one.
  const requests = chunk.dynamicImports.filter((request) => request !== chunk.fileName);
  return {
    dependencies: [...chunk.imports],
    dynamicImports: [...new Set([...requests, ...[...loaderRequests].toSorted(compareText)])].map(
      parseDynamicImport,
    ),
  };
}

export function bundleMetadata(
  entrySource: string,
  code: string,
  dependencies: string[],
  format: Format,
): BundleMetadata {
  return {
    ...readComponentMetadata(entrySource),
    importLocations: importLocations(code, dependencies, format),
  };
}

function importLocations(code: string, dependencies: string[], format: Format): ModuleImportLocation[] {
  const written = format === 'amd' ? amdDependencyList(code) : writtenImports(code, 'script');
  return dependencies.flatMap((name) => {
    const quote = written.find(({ specifier }) => specifier === name)?.offset;
    return quote === undefined ? [] : [{ name, location: { start: quote + 1, length: name.length } }];
  });
}

/** The first list of strings that is followed by a function. */
function amdDependencyList(code: string): { specifier: string; offset: number }[] {
  const list = /\[\s*(?:(['"`])[^'"`]*\1\s*,?\s*)+\]\s*,\s*(?:\(|function|\w+\s*=>)/.exec(code);
  return [...(list?.[0] ?? '').matchAll(/(['"`])(.*?)\1/g)].map(({ 2: specifier = '', index }) => ({
    specifier,
    offset: (list?.index ?? 0) + index,
  }));
}
