import { hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };
import { FileTree } from '../files/file-tree.ts';
import { withFileBytes } from '../files/scratch.ts';
import { shortHash } from '../memo/hash.ts';
import { Packages } from '../packages/packages.ts';
import { once } from '../memo/remember.ts';

/** Identifies the running Quayside by its own code and the installed versions of its dependencies. */
export const toolsIdentity: () => string = once(() => {
  const folder = path.dirname(fileURLToPath(import.meta.url));
  const packages = new Packages(new FileTree());
  const code = fs
    .readdirSync(folder)
    .filter((name) => name.endsWith('.js'))
    .toSorted()
    .map((name) => withFileBytes(path.join(folder, name), (bytes) => hash('sha256', bytes)));
  const versions = Object.keys(manifest.dependencies).map(
    (name) => packages.manifestIn(packages.find(name, folder) ?? folder)?.['version'],
  );
  return shortHash(...code, versions.join());
});
