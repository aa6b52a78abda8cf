import { invalidLabel } from '../../src/diagnostics/app-messages.ts';
import { throwErrors } from '../../src/diagnostics/diagnostic.ts';
import { placed } from '../../src/diagnostics/place.ts';
import { Report } from '../../src/diagnostics/report.ts';
import { FileTree } from '../../src/files/file-tree.ts';
import { canonicalLocale, languageOf, localeChain, usualForms } from '../../src/locales/locale.ts';
import { remember } from '../../src/memo/remember.ts';
import { offsetInJson, readJsonLabels, readXmlLabels } from './label-files.ts';

export interface LabelOptions {
  /** A file with no locale holds source texts, which every locale falls back to. */
  files: readonly { file: string; locale: string | undefined }[];
  /** The namespaces of labels from XML. */
  namespaces: readonly string[];
  defaultLocale: string;
  strict: boolean;
}

const SOURCE_TEXTS = 'the source texts';

/** All of a project's texts, by locale. */
export class Catalog {
  /** For each label, its text in each column. A build asks for one label in all locales at once. */
  readonly #rows = new Map<string, (string | undefined)[]>();
  readonly #columns = new Map<string, number>();
  readonly #defaultLocale: string;

  /** Throws the faults of every file together. */
  constructor({ files: labelFiles, namespaces, defaultLocale }: LabelOptions) {
    this.#defaultLocale = defaultLocale;
    const files = new FileTree();
    const report = new Report();
    const written: [language: string, name: string, text: string][] = [];
    for (const { file, locale } of labelFiles) {
      const key = locale === undefined ? SOURCE_TEXTS : (canonicalLocale(locale) ?? locale);
      const column = this.#columnOf(key);
      try {
        const source = files.readText(file);
        for (const entry of file.endsWith('.xml')
          ? readXmlLabels(source, file, namespaces)
          : readJsonLabels(source, file)) {
          const { name, text, offset, language } = entry;
          const row = this.#rowOf(name);
          if ((row[column] ?? text) !== text) {
            report.add(
              placed(
                invalidLabel(
                  `The label "${name}" has two different texts in ${locale ?? key}`,
                  'Remove one of them.',
                ),
                file,
                source,
                offset ?? offsetInJson(entry, source, file),
              ),
            );
          }
          row[column] = text;
          if (language) written.push([language, name, text]);
        }
      } catch (error) {
        report.addThrown(error);
      }
    }
    throwErrors(report.list());

    // A source text is also the text of its own language, unless a translation into that language overrides it.
    const keyOf = remember((language: string) => canonicalLocale(language) ?? language);
    for (const [language, name, text] of written) this.#rowOf(name)[this.#columnOf(keyOf(language))] ??= text;
  }

  #columnOf(key: string): number {
    if (!this.#columns.has(key)) this.#columns.set(key, this.#columns.size);
    return this.#columns.get(key) ?? 0;
  }

  #rowOf(name: string): (string | undefined)[] {
    let row = this.#rows.get(name);
    if (!row) this.#rows.set(name, (row = []));
    return row;
  }

  names(): Set<string> {
    return new Set(this.#rows.keys());
  }

  has(name: string): boolean {
    return this.#rows.has(name);
  }

  /** Gives the nearest text, and where it is from if the locale has none of its own. */
  finderOf(name: string): (locale: string) => { text: string; fallback: string | undefined } | undefined {
    const row = this.#rows.get(name) ?? [];
    return (locale) => {
      const order = this.#searchOrder(locale);
      for (const from of order) {
        const text = row[this.#columns.get(from) ?? row.length];
        if (text !== undefined) return { text, fallback: from === order[0] ? undefined : from };
      }
      return undefined;
    };
  }

  /** The locale's chain, the default locale's, the source texts; or, if those have no file, the default language's regions. */
  readonly #searchOrder = remember((locale: string): string[] => {
    const language = languageOf(this.#defaultLocale);
    // `de-DE` serves `de-AT` better than another language does, but no better than a German default.
    const usual = languageOf(locale) === language ? [] : usualForms(locale);
    const regions = [...this.#columns.keys()].filter((other) => other.startsWith(`${language}-`));
    const last = [...localeChain(this.#defaultLocale), SOURCE_TEXTS];
    return [
      ...localeChain(locale),
      ...usual,
      ...(last.some((key) => this.#columns.has(key)) ? last : regions),
    ];
  });
}
