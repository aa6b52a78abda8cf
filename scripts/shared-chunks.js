import path from 'node:path';

/**
 * Node spends more on finding and linking a small file than on its code. So all that `main` needs goes into a few chunks:
 * one for each of the `lighter` entries, which must not load the rest, and one for the remainder.
 */
export default function sharedChunks(main, lighter) {
  let chunks;
  return (id, { getModuleInfo }) => {
    const reachedFrom = (entries) => {
      const reached = new Set(entries.map((entry) => path.resolve(entry)));
      for (const each of reached)
        for (const imported of getModuleInfo(each).importedIds) reached.add(imported);
      return reached;
    };
    chunks ??= [...Object.entries(lighter), ['core', [main]]].map(([name, entries]) => [
      name,
      reachedFrom(entries),
    ]);
    const [name, reached] = chunks.find(([, each]) => each.has(id)) ?? [];
    const [, needed] = chunks.at(-1);
    // What a lighter entry shares with some third one would be a file of its own.
    const isShared = () => getModuleInfo(id).importers.some((importer) => !reached.has(importer));
    return name && (needed.has(id) || isShared()) ? name : undefined;
  };
}
