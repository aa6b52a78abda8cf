import path from 'node:path';
import { invalidLabel } from '../../src/diagnostics/app-messages.ts';
import { type Diagnostic, DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { placed } from '../../src/diagnostics/place.ts';
import { languageOfLabel, sourceLabelsIn } from '../../src/text/source-labels.ts';
import { isObject, jsonc, parseJson } from '../../src/text/json.ts';
import { childElements, childText, innerText, parseXml } from '../../src/text/xml.ts';

/** One text in a file. */
export interface LabelEntry {
  name: string;
  text: string;
  /** Missing in a plain JSON file, where `offsetInJson` finds it. */
  offset?: number;
  /** The locale that a source text is written in. */
  language?: string | undefined;
}

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** `{ "home": { "title": "…" } }` holds the label `home.title`. A key that is written twice gives two entries. */
export function readJsonLabels(source: string, file: string): LabelEntry[] {
  return readPlainLabels(source) ?? readWithPlaces(source, file);
}

export function offsetInJson({ name, text }: LabelEntry, source: string, file: string): number | undefined {
  return readWithPlaces(source, file).findLast((each) => each.name === name && each.text === text)?.offset;
}

function readWithPlaces(source: string, file: string): LabelEntry[] {
  const fail = (problem: Diagnostic, offset: number): never => {
    throw new DiagnosticError(placed(problem, file, source, offset));
  };
  if (!isObject(parseJson(source, file)))
    fail(invalidLabel('A label file holds an object', 'Write { "namespace": { "key": "text" } }.'), 0);

  const { visit } = jsonc();
  const entries: LabelEntry[] = [];
  const keys: string[] = [];
  let keyOffset = 0;
  const refuse = (offset: number): never =>
    fail(
      invalidLabel(
        `The label "${keys.join('.')}" is not text`,
        'Write a string, or an object of more labels.',
      ),
      offset,
    );
  visit(
    source,
    {
      onObjectBegin: () => void keys.push(''),
      onObjectEnd: () => void keys.pop(),
      onObjectProperty(key, offset) {
        keys[keys.length - 1] = key;
        keyOffset = offset;
      },
      onArrayBegin: refuse,
      onLiteralValue(value: unknown, offset, length) {
        if (value === null) refuse(offset);
        // A number stays as it is written: 1.50 is not 1.5.
        entries.push({
          name: keys.join('.'),
          text: typeof value === 'string' ? value : source.slice(offset, offset + length),
          offset: keyOffset,
        });
      },
    },
    { allowTrailingComma: true },
  );
  return entries;
}

/**
 * Most files are strict JSON that holds only objects and strings, and no key twice. That spares each build the loading
 * of a parser. Nothing, for any other file.
 */
function readPlainLabels(source: string): LabelEntry[] | undefined {
  const entries: LabelEntry[] = [];
  let keys = 0;
  const gather = (group: unknown, prefix: string): boolean =>
    isObject(group) &&
    Object.keys(group).every((key) => {
      const text = group[key];
      keys++;
      return typeof text === 'string'
        ? entries.push({ name: prefix + key, text })
        : gather(text, `${prefix}${key}.`);
    });
  try {
    if (!gather(JSON.parse(source), '')) return undefined;
  } catch {
    return undefined;
  }
  // `JSON.parse` keeps only the last of two equal keys, and then the text has more strings than the value.
  let strings = 0;
  while (STRING.test(source)) strings++;
  return strings === keys + entries.length ? entries : undefined;
}

/** Salesforce's label and translation files. Their labels are in each of `namespaces`. */
export function readXmlLabels(source: string, file: string, namespaces: readonly string[]): LabelEntry[] {
  const root = parseXml(source, file);
  const [labels, nameTag, textTag] = file.endsWith('.translation-meta.xml')
    ? [childElements(root, 'customLabels'), 'name', 'label']
    : [sourceLabelsIn(root), 'fullName', 'value'];
  return labels.flatMap((label) => {
    const name =
      childText(label, nameTag)?.trim() ?? (label === root && path.basename(file).split('.', 1)[0]);
    const [value] = childElements(label, textTag);
    if (!name)
      throw new DiagnosticError(
        placed(invalidLabel(`This label has no <${nameTag}>`, 'Give it a name.'), file, source, label.start),
      );
    // Salesforce exports an untranslated label with its source text in a comment.
    const isUntranslated = value?.children.some(({ type }) => type === 'comment') && value.text.trim() === '';
    if (!value || isUntranslated) return [];
    return namespaces.map((namespace) => ({
      name: `${namespace}.${name}`,
      text: innerText(value),
      offset: label.start,
      language: languageOfLabel(label),
    }));
  });
}
