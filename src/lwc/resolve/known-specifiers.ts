import path from 'node:path';
import type { FileTree } from '../../files/file-tree.ts';
import { compareText } from '../../diagnostics/report.ts';
import { isClutter, isForeignFolder } from '../../files/walk.ts';
import { entryOfFolder } from './candidates.ts';
import type { ModuleResolver } from './module-resolver.ts';

/** Every specifier that the project's records lead to, sorted. */
export function knownSpecifiers(resolver: ModuleResolver, files: FileTree): string[] {
  const isModule = (folder: string, name: string): boolean =>
    entryOfFolder(files, path.join(folder, name)) !== undefined;
  return [...new Set(specifiersIn(resolver, files, isModule))].toSorted(compareText);
}

/** About how many there are. It does not look into their folders. */
export function countSpecifiers(resolver: ModuleResolver, files: FileTree): number {
  return specifiersIn(resolver, files, () => true).length;
}

function specifiersIn(
  resolver: ModuleResolver,
  files: FileTree,
  isModule: (folder: string, name: string) => boolean,
): string[] {
  const { ownership, records } = resolver;
  const modulesIn = (folder: string, namespace: string): string[] =>
    [...files.list(folder).keys()]
      .filter((name) => !isClutter(name) && isModule(folder, name))
      .map((name) => `${namespace}/${name}`);

  return resolver.scopesFor(ownership.project).flatMap((scope) =>
    scope.records.flatMap((record) => {
      if ('path' in record) return [record.name];
      if ('npm' in record)
        return records.packageScope(record, scope).expose.map((exposed) => record.map?.[exposed] ?? exposed);
      const folder = path.resolve(scope.root, record.dir);
      if (record.namespace) return modulesIn(folder, record.namespace);
      const namespaces = [...files.list(folder)].filter(
        ([name, kind]) => kind === 'folder' && !isForeignFolder(name) && !isClutter(name),
      );
      return namespaces.flatMap(([namespace]) => modulesIn(path.join(folder, namespace), namespace));
    }),
  );
}
