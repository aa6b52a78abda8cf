import path from 'node:path';
import * as v from 'valibot';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { workspaceCycle } from '../diagnostics/release-messages.ts';
import { FileTree } from '../files/file-tree.ts';
import { globMatcher } from '../globs/globs.ts';
import { isObject } from '../text/json.ts';
import { dependenciesOf, Packages } from '../packages/packages.ts';
import { isWithin } from '../files/paths.ts';
import { isForeignFolder, walk } from '../files/walk.ts';
import { typescriptSchema } from '../typescript/options.ts';
import { Tsconfigs } from '../typescript/tsconfigs.ts';

/** The folders of a workspace's packages, each after those that it depends on or refers to. None, if it is no workspace. */
export function workspaceInOrder(root: string): string[] {
  const files = new FileTree();
  const packages = new Packages(files);
  const referencesOf = (folder: string): string[] => {
    const tsconfigs = new Tsconfigs(files, v.parse(typescriptSchema, {}), folder);
    const own = tsconfigs.withReferences(tsconfigs.root).filter(({ file }) => path.dirname(file) === folder);
    return own
      .flatMap((tsconfig) => tsconfigs.referencesOf(tsconfig))
      .map((file) => files.realFolder(path.dirname(file)));
  };
  const listed = listedFolders(root, files, packages);
  const folders = (listed.length > 0 ? listed : referencesOf(root)).filter(
    (folder) => folder !== root && packages.manifestIn(folder),
  );
  const nameOf = (folder: string): string =>
    String(packages.manifestIn(folder)?.['name'] ?? path.basename(folder));

  const needsOf = (folder: string): string[] => {
    const names = dependenciesOf(packages.manifestIn(folder), 'all');
    const referenced = referencesOf(folder);
    return folders.filter(
      (other) =>
        other !== folder &&
        (names.includes(nameOf(other)) || referenced.some((target) => isWithin(other, target))),
    );
  };
  const ordered = new Set<string>();
  const visit = (folder: string, chain: string[]): void => {
    if (chain.includes(folder))
      throw new DiagnosticError(workspaceCycle([...chain.slice(chain.indexOf(folder)), folder].map(nameOf)));
    if (ordered.has(folder)) return;
    for (const needed of needsOf(folder)) visit(needed, [...chain, folder]);
    ordered.add(folder);
  };
  for (const folder of folders) visit(folder, []);
  return [...ordered];
}

/** From `workspaces` in `package.json`, or from the `packages` list of `pnpm-workspace.yaml`. */
function listedFolders(root: string, files: FileTree, packages: Packages): string[] {
  const { workspaces } = packages.manifestIn(root) ?? {};
  const yaml =
    /^packages:(.*(?:\r?\n[ \t#-].*|\r?\n(?=\r?\n))*)/m.exec(
      files.peekText(path.join(root, 'pnpm-workspace.yaml')) ?? '',
    )?.[1] ?? '';
  const fromYaml =
    yaml.replace(/#.*/g, '').match(/(?<=['"])[^'"\s,]+(?=['"])|(?<=[-[,]\s*)[^'"\s,[\]-][^'"\s,[\]]*/g) ?? [];
  const given = (isObject(workspaces) ? workspaces['packages'] : workspaces) ?? fromYaml;
  const globs = (Array.isArray(given) ? given : []).map((glob) =>
    String(glob).replace(/^(!?)\.\/|\/$/g, '$1'),
  );
  if (globs.length === 0) return [];

  const isListed = globMatcher(globs.filter((glob) => !glob.startsWith('!')));
  const isLeftOut = globMatcher(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  const depth = Math.max(...globs.map((glob) => (glob.includes('**') ? Infinity : glob.split('/').length)));
  const entries = walk(
    files,
    root,
    ({ relative }) => relative.split('/').length < depth && !isForeignFolder(relative),
  );
  return [...entries]
    .filter(({ kind, relative }) => kind === 'folder' && isListed(relative) && !isLeftOut(relative))
    .map((entry) => files.realFolder(entry.path));
}
