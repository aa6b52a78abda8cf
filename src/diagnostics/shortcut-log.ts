import { compareText } from './report.ts';

export type Shortcut =
  | 'fast path'
  | 'hidden bodies'
  | 'hidden methods'
  | 'template tables'
  | 'unique names'
  | 'implicit styles'
  | 'equal texts'
  | 'plain styles'
  | 'large styles'
  | 'stored run';

/** A short cut that a build did not take. */
export interface ShortcutOff {
  name: string;
  /** In plain words, which may change from one version to the next. */
  reason: string;
  /** How many files took the slow way for this reason. It is missing if the short cut was off altogether. */
  files?: number;
}

/** Gathers why short cuts were not taken, for the profile. */
export class ShortcutLog {
  readonly #entries = new Map<string, { name: Shortcut; reason: string; files: Set<string> }>();

  /** With `file`, it was off for that file only. Saying the same again changes nothing. */
  off(name: Shortcut, reason: string, file?: string): void {
    const key = `${name}: ${reason}`;
    const entry = this.#entries.get(key) ?? { name, reason, files: new Set() };
    this.#entries.set(key, entry);
    if (file !== undefined) entry.files.add(file);
  }

  /** By name, and then with the commonest reason first. */
  list(): ShortcutOff[] {
    return [...this.#entries.values()]
      .toSorted(
        (a, b) =>
          compareText(a.name, b.name) || b.files.size - a.files.size || compareText(a.reason, b.reason),
      )
      .map(({ name, reason, files }) => ({ name, reason, ...(files.size > 0 && { files: files.size }) }));
  }
}
