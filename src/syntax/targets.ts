export type Target = string | string[];

/** The syntax that Oxc neither lowers nor reports, with the first version of each engine that has it. */
const FIRST_VERSIONS = {
  importAttributes: {
    es: 2025,
    chrome: 123,
    edge: 123,
    firefox: 138,
    safari: 17.2,
    ios: 17.2,
    node: '20.10',
  },
  regExpModifiers: { es: 2025, chrome: 125, edge: 125, firefox: 132, safari: 26, ios: 26, node: 23 },
  looseTemplateEscapes: { es: 2018, chrome: 62, edge: 79, firefox: 53, safari: 11, ios: 11, node: '8.10' },
} satisfies Record<string, Record<string, number | string>>;

/** An engine that is not listed counts as one that lacks the syntax. */
export function targetHas(target: Target, syntax: keyof typeof FIRST_VERSIONS): boolean {
  const firstVersions: Partial<Record<string, number | string>> = FIRST_VERSIONS[syntax];
  return String(target)
    .toLowerCase()
    .split(',')
    .every((each) => {
      const [, engine = '', version = ''] = /([a-z]+)([\d.]*)/.exec(each) ?? [];
      const first = firstVersions[engine];
      return (
        engine === 'esnext' ||
        (first !== undefined && version.localeCompare(String(first), 'en', { numeric: true }) >= 0)
      );
    });
}
