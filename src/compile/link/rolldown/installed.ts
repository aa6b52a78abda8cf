import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { rolldownMissing, rolldownWritesNoAmd } from '../../../diagnostics/bundler-messages.ts';
import { DiagnosticError } from '../../../diagnostics/diagnostic.ts';
import { FileTree } from '../../../files/file-tree.ts';
import { Packages } from '../../../packages/packages.ts';

export interface InstalledRolldown {
  version: string;
  /** The URL of its entry point. */
  url: string;
}

const [MAJOR, LOWEST_MINOR] = [1, 5];

/** The project's Rolldown, or else the one beside Quayside. It throws if there is none that can do the job. */
export function findRolldown(projectDir: string, format: string): InstalledRolldown {
  if (format === 'amd') throw new DiagnosticError(rolldownWritesNoAmd());
  const packages = new Packages(new FileTree());
  const folder =
    packages.find('rolldown', projectDir) ??
    packages.find('rolldown', path.dirname(fileURLToPath(import.meta.url)));
  const version = folder && String(packages.manifestIn(folder)?.['version']);
  const [major, minor = 0] = version?.split('.').map(Number) ?? [];
  if (!folder || !version || major !== MAJOR || minor < LOWEST_MINOR)
    throw new DiagnosticError(rolldownMissing(`${MAJOR}.${LOWEST_MINOR}`, version));
  const entry = createRequire(path.join(folder, 'package.json')).resolve('rolldown');
  return { version, url: pathToFileURL(entry).href };
}
