import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { typescriptUnavailable } from '../diagnostics/release-messages.ts';
import { FileTree } from '../files/file-tree.ts';
import { Packages } from '../packages/packages.ts';

/** The folder of the project's own TypeScript. `need` says what it is wanted for. */
export function findTypeScript(projectDir: string, need: string, hint: string): string {
  const folder = new Packages(new FileTree()).find('typescript', projectDir);
  if (!folder)
    throw new DiagnosticError(typescriptUnavailable(need, 'the project has not installed it', hint));
  return folder;
}
