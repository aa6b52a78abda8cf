import { invalidLabel } from '../../src/diagnostics/app-messages.ts';
import { type Diagnostic, DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { placed } from '../../src/diagnostics/place.ts';
import { isObject, jsonc, parseJson } from '../../src/text/json.ts';
import { childElements, childText, innerText, parseXml } from '../../src/text/xml.ts';

/** One text in a file. */
export interface LabelEntry {
  name: string;
  text: string;
  offset: number;
}

/** `{ "home": { "title": "…" } }` holds the label `home.title`. A key that is written twice gives two entries. */
export function readJsonLabels(source: string, file: string): LabelEntry[] {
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

/** Salesforce's `*.labels-meta.xml` and `*.translation-meta.xml`. Their labels are in each of `namespaces`. */
export function readXmlLabels(source: string, file: string, namespaces: readonly string[]): LabelEntry[] {
  const root = parseXml(source, file);
  const [list, nameTag, textTag] = file.endsWith('.labels-meta.xml')
    ? ['labels', 'fullName', 'value']
    : ['customLabels', 'name', 'label'];
  return childElements(root, list).flatMap((label) => {
    const name = childText(label, nameTag)?.trim();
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
    }));
  });
}
