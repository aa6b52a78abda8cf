// The base components show dates and numbers with the browser's Intl, but read what is typed with tables that are
// English, and with parsers that know neither midnight nor other calendars, and that drop signs among other digits.
// No values under `@salesforce/i18n` can mend that, so two of their modules get readers that use Intl too.
import fs from 'node:fs';
import MagicString from 'magic-string';
import type { Plugin, TransformResult } from 'rollup';
import { parseScript } from '../../src/syntax/parse.ts';

const READERS = '\0quayside:field-text';
const READERS_FILTER = { id: new RegExp(`^${READERS}$`) };
const FIELD_MODULES =
  /\/lightning\/(?:internationalizationLibrary\/datetime\/dateTimeUtils|numberUtils\/numberUtils)\.js$/;

/** The imports that the replacements below use. */
const IMPORTS = {
  __fieldText: `import * as __fieldText from ${JSON.stringify(READERS)};`,
  __locale: `import __locale from '@salesforce/i18n/locale';`,
  __optionsOf: `import __optionsOf from 'lightning/i18nCldrOptions';`,
};

/** For each module and name that is imported, the call whose result stands in for it. */
const REPLACEMENTS: Record<string, ((original: string) => string) | undefined> = {
  'lightning/i18nService getDateTimeCLDRParser': (original) =>
    `dateTimeParsers(__locale, __optionsOf, ${original})`,
  'lightning/internationalizationLibrary toLocalizedDigits': () => 'digitWriter(__locale)',
  'lightning/internationalizationLibrary fromLocalizedDigits': () => 'numberReader(__locale)',
  '@salesforce/i18n/number.decimalSeparator default': () => 'decimalSeparator(__locale)',
  '@salesforce/i18n/number.groupingSeparator default': () => 'groupingSeparator(__locale)',
};

/** Lets the base components' date, time and number fields read back what they show. */
export function baseFields(): Plugin {
  return {
    name: 'base-fields',
    resolveId: { filter: READERS_FILTER, handler: () => READERS },
    load: {
      filter: READERS_FILTER,
      handler: () => fs.readFileSync(new URL('field-text.js', import.meta.url), 'utf8'),
    },
    transform: { filter: { id: FIELD_MODULES }, handler: replaceImports },
  };
}

function replaceImports(code: string): TransformResult {
  const edited = new MagicString(code);
  const constants: string[] = [];
  for (const { moduleRequest, entries } of parseScript(code).module.staticImports) {
    for (const { importName, localName } of entries) {
      const replacement = REPLACEMENTS[`${moduleRequest.value} ${importName.name ?? 'default'}`];
      if (!replacement) continue;
      const original = `__original_${localName.value}`;
      const specifier = importName.name ? `${importName.name} as ${original}` : original;
      edited.overwrite(importName.name ? (importName.start ?? 0) : localName.start, localName.end, specifier);
      constants.push(`const ${localName.value} = /*#__PURE__*/__fieldText.${replacement(original)};`);
    }
  }
  if (constants.length === 0) return null;
  const declarations = constants.join('');
  const imports = Object.entries(IMPORTS).flatMap(([name, line]) =>
    declarations.includes(name) ? line : [],
  );
  edited.prepend(imports.join('') + declarations);
  return { code: edited.toString(), map: edited.generateMap({ hires: 'boundary' }) };
}
