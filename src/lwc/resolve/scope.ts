import path from 'node:path';
import * as v from 'valibot';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { invalidLwcConfig } from '../../diagnostics/messages.ts';
import { placed } from '../../diagnostics/place.ts';
import type { FileTree } from '../../files/file-tree.ts';
import { isObject, offsetOfValue } from '../../text/json.ts';
import type { Packages } from '../../packages/packages.ts';
import { isWithin } from '../../files/paths.ts';
import { type ModuleRecord, moduleRecordSchema } from '../options.ts';

/** A list of module records, with the folder that their paths start from. */
export interface Scope {
  root: string;
  records: ModuleRecord[];
  /** The specifiers that other packages may import. */
  expose?: string[] | undefined;
  /** The file that the records came from. Options have none. */
  configFile?: string;
}

const configSchema = v.object({
  modules: v.optional(v.array(moduleRecordSchema), []),
  expose: v.optional(v.array(v.string())),
});

/** The scope that `lwc.config.json`, or else the `lwc` key of `package.json`, declares in this very folder. */
export function readScope(root: string, packages: Packages, files: FileTree): Scope | undefined {
  const ownFile = path.join(root, 'lwc.config.json');
  const ownConfig = packages.readObject(ownFile);
  const config = ownConfig ?? packages.manifestIn(root)?.['lwc'];
  if (!isObject(config)) return undefined;

  const configFile = ownConfig ? ownFile : path.join(root, 'package.json');
  const checked = v.safeParse(configSchema, config);
  if (checked.success)
    return { root, records: checked.output.modules, expose: checked.output.expose, configFile };

  const [issue] = checked.issues;
  const key = v.getDotPath(issue) ?? 'lwc';
  const reason = `"${key}" is ${JSON.stringify(issue.input)}`;
  const hint = `${issue.message.replace(/^(?:Invalid type: E|e)xpected (.*?)(?: but .*)?$/, 'It is expected to be $1')}.`;
  const steps = [
    ...(ownConfig ? [] : ['lwc']),
    ...(issue.path ?? []).map((step) => step.key as string | number),
  ];
  const source = files.readText(configFile);
  const offset = offsetOfValue(source, steps) ?? 0;
  throw new DiagnosticError(placed(invalidLwcConfig(reason, hint), files.nameOf(configFile), source, offset));
}

/** An error in a scope's configuration, placed at the string `culprit` in its file. */
export function configError(
  scope: Scope,
  files: FileTree,
  culprit: string,
  reason: string,
  hint: string,
): Error {
  const problem = invalidLwcConfig(reason, hint);
  if (!scope.configFile) return new DiagnosticError(problem);
  const source = files.readText(scope.configFile);
  const offset = source.indexOf(JSON.stringify(culprit));
  return new DiagnosticError(placed(problem, files.nameOf(scope.configFile), source, Math.max(offset, 0)));
}

export function withoutRecordsInto(folder: string, scope: Scope): Scope {
  const leadsInto = (record: ModuleRecord): boolean =>
    !('npm' in record) &&
    isWithin(folder, path.resolve(scope.root, 'dir' in record ? record.dir : record.path));
  return { ...scope, records: scope.records.filter((record) => !leadsInto(record)) };
}
