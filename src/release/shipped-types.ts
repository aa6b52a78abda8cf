// What declarations rely on, but `tsc` does not emit.
import { isObject, parseJson } from '../text/json.ts';
import { isForeignFolder, walk } from '../files/walk.ts';
import { parseScript } from '../syntax/parse.ts';
import type { Library } from './library.ts';

const DECLARED_NAME =
  /^(?:declare\s+)?(?:interface|type|class|namespace|enum|const|let|var|function)\s+([\w$]+)/gm;

export function jsonDeclaration(text: string, file: string): string {
  const value = parseJson(text, file);
  const members = Object.entries(isObject(value) ? value : {}).filter(
    ([key]) => /^[a-z_$][\w$]*$/i.test(key) && key !== 'default',
  );
  const named = members.map(
    ([key], index) => `declare const _${index}: (typeof json)['${key}'];\nexport { _${index} as ${key} };\n`,
  );
  return `declare const json: ${typeOf(value)};\nexport default json;\n${named.join('')}`;
}

function typeOf(value: unknown): string {
  if (Array.isArray(value)) return `(${[...new Set(value.map(typeOf))].join(' | ') || 'never'})[]`;
  if (!isObject(value)) return value === null ? 'null' : typeof value;
  return `{ ${Object.entries(value)
    .map(([key, member]) => `${JSON.stringify(key)}: ${typeOf(member)};`)
    .join(' ')} }`;
}

/** The project's declaration files that are no modules, and whose global names these texts use. */
export function ambientFilesFor(
  texts: string[],
  { view: { files }, container: { config } }: Library,
): string[] {
  const entries = walk(
    files,
    config.projectDir,
    (entry) => entry.path !== config.buildDir && !isForeignFolder(entry.relative),
  );
  const candidates = [...entries].filter(
    ({ kind, relative }) => kind === 'file' && relative.endsWith('.d.ts'),
  );
  const words = new Set(candidates.length > 0 ? texts.flatMap((text) => text.match(/[\w$]+/g) ?? []) : []);
  return candidates
    .map((entry) => entry.path)
    .filter((file) => {
      const text = files.readText(file);
      return (
        [...text.matchAll(DECLARED_NAME)].some(([, name = '']) => words.has(name)) &&
        !parseScript(text, 'module', 'dts').program.body.some(({ type }) => /^(?:Import|Export)/.test(type))
      );
    });
}
