import fs from 'node:fs';
import path from 'node:path';
import { compareText } from '../diagnostics/report.ts';
import { FileTree } from '../files/file-tree.ts';
import { shortHash } from '../memo/hash.ts';
import { dependenciesOf, Packages } from '../packages/packages.ts';

/**
 * A digest of the code of `@lwc/compiler` and of the `@lwc` packages below it, with the versions of the other packages
 * that they depend on. It leaves out LWC's version stamp, so releases that differ in nothing else have the same one.
 */
export function compilerContent(compilerFolder: string, version: string): string {
  const packages = new Packages(new FileTree());
  const parts: string[] = [];
  const folders = new Set([compilerFolder]);
  for (const folder of folders) {
    for (const file of scriptsIn(folder)) parts.push(fs.readFileSync(file, 'latin1').replaceAll(version, ''));
    for (const name of dependenciesOf(packages.manifestIn(folder), 'shipped')) {
      const found = packages.find(name, folder);
      if (found && name.startsWith('@lwc/')) folders.add(found);
      else parts.push(`${name} ${String(found && packages.manifestIn(found)?.['version'])}`);
    }
  }
  return shortHash(...parts);
}

function scriptsIn(folder: string): string[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .toSorted((a, b) => compareText(a.name, b.name))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : scriptsIn(file);
      return /\.[cm]?js$/.test(entry.name) ? [file] : [];
    });
}
