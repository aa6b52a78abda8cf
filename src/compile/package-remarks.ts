import path from 'node:path';
import { type Diagnostic, isFromLwc, LOG, WARNING } from '../diagnostics/diagnostic.ts';
import type { Report } from '../diagnostics/report.ts';
import { isInstalled, isWithin } from '../files/paths.ts';

/** Whether a file is an installed package's, and so not the user's to edit. A linked package is the user's. */
export function isInPackage(filename: string, projectDir: string): boolean {
  const file = path.resolve(projectDir, filename);
  // The project may itself lie in a `node_modules`.
  return isInstalled(isWithin(projectDir, file) ? path.relative(projectDir, file) : file);
}

/**
 * Keeps out of a report what only a package's author could act on: notes about its files, and the advice of LWC's
 * compilers. The cache stores a run's own report, which has them all, so it serves verbose builds too.
 */
export function leaveOutPackageRemarks(report: Report, projectDir: string, isVerbose = false): void {
  const isRemark = (diagnostic: Diagnostic): boolean =>
    diagnostic.level === LOG || (diagnostic.level === WARNING && isFromLwc(diagnostic));
  report.leaveOut(
    (diagnostic) =>
      !isVerbose &&
      isRemark(diagnostic) &&
      diagnostic.filename !== undefined &&
      isInPackage(diagnostic.filename, projectDir),
  );
}
