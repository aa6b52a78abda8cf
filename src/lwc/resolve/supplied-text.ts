import { literalText, parseScript } from '../../syntax/parse.ts';
import type { ModuleResolver } from './module-resolver.ts';

/** The file behind a specifier; or else behind it in one of the project's packages, exposed or not. */
export function suppliedFile(
  specifier: string,
  importer: string | undefined,
  resolver: ModuleResolver,
): string | undefined {
  const { ownership, records } = resolver;
  const resolved = resolver.resolve(specifier, importer);
  if (resolved) return resolved;
  for (const scope of resolver.scopesFor(ownership.project)) {
    for (const record of scope.records) {
      const file = 'npm' in record ? records.find(specifier, records.packageScope(record, scope)) : undefined;
      if (file) return file;
    }
  }
  return undefined;
}

/** The string that a module exports as default, if that is all that it does. */
export function suppliedText(source: string): string | undefined {
  const [only, ...others] = parseScript(source).program.body;
  return only?.type === 'ExportDefaultDeclaration' && others.length === 0
    ? literalText(only.declaration)
    : undefined;
}
