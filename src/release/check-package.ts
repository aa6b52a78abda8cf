import path from 'node:path';
import { type Diagnostic, type DiagnosticLevel, ERROR, WARNING } from '../diagnostics/diagnostic.ts';
import { placed } from '../diagnostics/place.ts';
import { exportsMismatch } from '../diagnostics/release-messages.ts';
import { literalPattern } from '../globs/globs.ts';
import { isObject, jsonc, type JsonObject } from '../text/json.ts';
import type { Library } from './library.ts';
import { outputPathOf, targetsIn } from './package-fields.ts';

/** Compares `package.json` with what the release has written. A path that leads nowhere is an error; a file that nothing leads to, a warning. */
export function checkPackage(library: Library, expected: JsonObject): Diagnostic[] {
  const { manifest, view, files, container } = library;
  const file = path.join(container.config.projectDir, 'package.json');
  const source = view.files.peekText(file);
  if (source === undefined) return [];
  const say = (level: DiagnosticLevel, keys: string[], reason: string): Diagnostic => {
    const tree = jsonc().parseTree(source);
    return placed(
      exportsMismatch(level, reason),
      file,
      source,
      tree && jsonc().findNodeAtLocation(tree, keys)?.offset,
    );
  };

  const wrong = ['exports', 'main', 'module', 'types', 'typings', 'customElements']
    .flatMap((key) => targetsIn(manifest[key], [key]))
    .flatMap(({ keys, target }) => {
      const written = outputPathOf(target, library);
      const pattern = new RegExp(`^${(written ?? '').split('*').map(literalPattern).join('.*')}$`);
      const exists =
        written === undefined
          ? target.includes('*') || view.files.probe(path.resolve(container.config.projectDir, target))
          : [...files.keys()].some((name) => pattern.test(name));
      if (!exists) return [say(ERROR, keys, `"${target}" is not written`)];
      const fault = written === undefined ? undefined : formatFault(keys, written, manifest);
      return fault ? [say(ERROR, keys, `"${target}" ${fault}`)] : [];
    });

  const { exports, lwc } = manifest;
  const subpaths =
    isObject(exports) && Object.keys(exports).some((key) => key.startsWith('.'))
      ? Object.keys(exports)
      : exports
        ? ['.']
        : [];
  const missing = library.entries
    .map(({ subpath }) => subpath)
    .filter((subpath) => subpath in (expected['exports'] as JsonObject) && !subpaths.includes(subpath));
  const isExposed = expected['lwc'] === undefined || JSON.stringify(lwc) === JSON.stringify(expected['lwc']);
  return [
    ...wrong,
    ...missing.map((subpath) => say(WARNING, ['exports'], `"exports" lacks "${subpath}"`)),
    ...(isExposed ? [] : [say(WARNING, ['lwc'], '"lwc" does not lead to the modules that are written')]),
  ];
}

function formatFault(keys: string[], file: string, manifest: JsonObject): string | undefined {
  const isModule = /\.m[jt]s$/.test(file) || (/\.[jt]s$/.test(file) && manifest['type'] === 'module');
  const isTypes = /\.d\.[cm]?ts$/.test(file);
  if (/^typ(?:es|ings)$/.test(keys.at(-1) ?? '') && !isTypes) return 'is no declaration file';
  if (keys.includes('require') && isModule) return 'is an ES module, under "require"';
  return isTypes && keys.includes('import') && !isModule ? 'declares CommonJS, under "import"' : undefined;
}

/** The text of `package.json` with these fields set. The rest of it stays as it is written. */
export function withFields(source: string, fields: JsonObject): string {
  const { modify, applyEdits, parse } = jsonc();
  const indent = /^[ \t]+(?=")/m.exec(source)?.[0] ?? '  ';
  const eol = source.includes('\r\n') ? '\r\n' : '\n';
  return Object.entries(fields).reduce((text, [key, value]) => {
    const json = JSON.stringify(value, null, indent) as string | undefined;
    if (json === undefined || JSON.stringify((parse(text) as JsonObject)[key], null, indent) === json)
      return text;
    // Left to format the value, the library would also reformat the line before it.
    const edits = modify(text, [key], '\0', {}).map((edit) => {
      const content = edit.content.replace(/^,?"[\w]+": /, (opening) =>
        opening.replace('"', `${eol}${indent}"`),
      );
      return { ...edit, content: content.replace('"\\u0000"', () => json.replaceAll('\n', eol + indent)) };
    });
    return applyEdits(text, edits);
  }, source);
}

/** Writing `lwc` replaces the records in it. The project must still find its own modules afterwards. */
export function checkRecordsSurvive({ container: { config }, view }: Library): Diagnostic[] {
  const file = path.join(config.projectDir, 'package.json');
  if (config.library.expose.length === 0 || view.resolver.ownership.project.configFile !== file) return [];
  const kept = [
    config.moduleDir,
    path.join(config.projectDir, 'src', 'modules'),
    path.join(config.projectDir, 'modules'),
  ];
  const lost = config.ownRecords.filter(
    (record) =>
      'path' in record ||
      ('dir' in record && (record.namespace || !kept.includes(path.resolve(config.projectDir, record.dir)))),
  );
  const hint = "Move it to `moduleDir` or `compilerConfig.lwcOptions.modules` in Quayside's config.";
  return lost.map((record) =>
    placed(
      exportsMismatch(ERROR, `writing "lwc" would drop the record ${JSON.stringify(record)}`, hint),
      file,
    ),
  );
}
