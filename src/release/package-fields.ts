import path from 'node:path';
import { pivotFolder } from '../container/pivots.ts';
import { isObject, type JsonObject } from '../text/json.ts';
import { declarationExtensionOf, extensionOf, type Library, packagePath } from './library.ts';
import { MODULES_FOLDER } from './source-modules.ts';

export const ELEMENTS_MANIFEST = 'custom-elements.json';

/** The fields of `package.json` that lead to what was written. */
export function packageFields(library: Library, labels: [specifier: string, file: string][]): JsonObject {
  const { container, entries, files, manifest } = library;
  const existing = (file: string): string | undefined =>
    files.has(file) ? packagePath(library, file) : undefined;
  const conditionsOf = (
    folder: string[],
    stem: string,
  ): Record<string, { types: string | undefined; default: string }> => {
    const conditions = (
      [
        ['import', 'esm'],
        ['require', 'cjs'],
      ] as const
    ).flatMap(([condition, format]) => {
      const script = existing([...folder, stem].join('/') + extensionOf(format, false, manifest));
      return script
        ? [
            [
              condition,
              { types: existing(stem + declarationExtensionOf(format, manifest)), default: script },
            ] as const,
          ]
        : [];
    });
    return Object.fromEntries(conditions);
  };

  const folders = [
    [],
    ...container.pivots
      .map((pivot) => pivotFolder(pivot, container.config))
      .filter((folder) => folder.length > 0),
  ];
  const exported = folders
    .flatMap((folder) =>
      entries.map(
        ({ subpath, stem }) =>
          [['.', ...folder, ...subpath.split('/').slice(1)].join('/'), conditionsOf(folder, stem)] as const,
      ),
    )
    .filter(([, conditions]) => Object.keys(conditions).length > 0);
  const usual = (conditions: ReturnType<typeof conditionsOf> = {}) =>
    conditions['require'] ?? conditions['import'];
  const main = exported.find(([subpath]) => subpath === '.')?.[1];
  // TypeScript's old way of resolving modules does not read `exports`.
  const typesVersions = exported.flatMap(([subpath, conditions]) =>
    subpath !== '.' && usual(conditions)?.types ? [[subpath.slice(2), [usual(conditions)?.types]]] : [],
  );
  return {
    main: usual(main)?.default,
    module: main?.['import']?.default,
    types: usual(main)?.types,
    typesVersions: typesVersions.length > 0 ? { '*': Object.fromEntries(typesVersions) } : undefined,
    exports: {
      ...Object.fromEntries(exported),
      ...keptExports(library, new Set(exported.map(([subpath]) => subpath))),
    },
    customElements: existing(ELEMENTS_MANIFEST)?.slice(2),
    lwc: container.config.library.expose.length > 0 ? lwcField(library, labels) : undefined,
  };
}

/** Every path that a value of `package.json` holds, with the keys that lead to it. */
export function targetsIn(value: unknown, keys: string[]): { keys: string[]; target: string }[] {
  if (typeof value === 'string') return [{ keys, target: value }];
  return typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, inner]) => targetsIn(inner, [...keys, key]))
    : [];
}

/** The path from the output folder, if a target lies in it. */
export function outputPathOf(target: string, library: Library): string | undefined {
  const way = path.posix.relative(packagePath(library, ''), path.posix.normalize(target));
  return way.startsWith('..') ? undefined : way;
}

/** The subpaths that the author added stay, unless they lead to output that is no longer written. */
function keptExports(library: Library, written: Set<string>): JsonObject {
  const { exports } = library.manifest;
  const isAlive = ({ target }: { target: string }): boolean => {
    const file = outputPathOf(target, library);
    return file === undefined || file.includes('*') || library.files.has(file);
  };
  const own = Object.entries(isObject(exports) ? exports : {}).filter(
    ([key, value]) => key.startsWith('.') && !written.has(key) && targetsIn(value, []).every(isAlive),
  );
  return { ...Object.fromEntries(own), './package.json': './package.json' };
}

function lwcField(library: Library, labels: [string, string][]): JsonObject {
  const { manifest, container } = library;
  // The records of the project's own folders lead to sources, which are not what is shipped.
  const packages = container.config.ownRecords.filter((record) => 'npm' in record);
  const fromRoot = (file: string): string => packagePath(library, file).slice(2);
  return {
    ...(isObject(manifest['lwc']) && manifest['lwc']),
    modules: [
      { dir: fromRoot(MODULES_FOLDER) },
      ...labels.map(([name, file]) => ({ name, path: fromRoot(file) })),
      ...packages,
    ],
    expose: container.config.library.expose,
  };
}
