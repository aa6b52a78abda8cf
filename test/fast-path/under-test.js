import fs from 'node:fs';
import { FileTree } from '../../src/files/file-tree.ts';
import { filesUnder } from '../../src/files/walk.ts';
import { pickCompilerOptions } from '../../src/lwc/options.ts';
import { Toolchain } from '../../src/lwc/toolchain.ts';
import { Packages } from '../../src/packages/packages.ts';
import { install, project } from '../support/project.js';

/** A folder that has other compilers installed. `scripts/lwc-releases.js` names one for each release. */
export const OTHER_LWC = process.env.LWC_PROJECT;

export const UNDER_TEST = OTHER_LWC ? [OTHER_LWC] : ['lwc', 'lwc8'];

export const projectWith = (lwc) => OTHER_LWC ?? install(project(), { lwc });

export function settingsFor(lwc, options = {}) {
  const { version, identity, compilers } = new Toolchain(new Packages(new FileTree()), projectWith(lwc));
  return { version, identity, compilers, options: pickCompilerOptions(options), sourcemap: false };
}

export function sourcesUnder(folder, extension) {
  return filesUnder(new FileTree(), folder)
    .filter(
      ({ relative }) => relative.endsWith(extension) && !/(?:^|\/)(?:dist|node_modules)\//.test(relative),
    )
    .map((entry) => ({ file: entry.path, source: fs.readFileSync(entry.path, 'utf8') }));
}
