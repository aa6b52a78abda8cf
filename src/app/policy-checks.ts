import { policyBlocks, trustedTypesRefuse } from '../diagnostics/app-messages.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import {
  type Directives,
  hasSource,
  isStrictDynamic,
  NONE,
  requiresTrustedTypes,
  sourcesFor,
} from '../html/directives.ts';
import { attributeOf, type HtmlElement, scriptFileOf, scriptTypeOf, textOf } from '../html/document.ts';
import { attributeKindOf } from '../html/inline-hashes.ts';
import { foreignUrl, type Load, originSource } from '../html/loads.ts';
import { tagNameOf } from '../html/tag-name.ts';
import { writtenImports } from '../lwc/written-imports.ts';
import type { Page } from './pages.ts';

/** A problem, with the text of the page that it is about. */
type Finding = [problem: Diagnostic, text: string];

/** What the page holds that its finished policy still blocks. */
export function checkPolicy(
  page: Page,
  elements: HtmlElement[],
  loads: Load[],
  directives: Directives,
): Diagnostic[] {
  const isStrict = isStrictDynamic(directives);
  const refusesStrings =
    requiresTrustedTypes(directives) && !directives.get('trusted-types')?.includes('default');
  const findings = [
    ...(isStrict ? untrustedScripts(elements, sourcesFor(directives, 'script-src-elem') ?? []) : []),
    ...loads
      .filter(({ kind }) => kind === 'style' || !isStrict)
      .flatMap((load) => unnamedOrigin(load, directives)),
    ...forbiddenAttributes(elements, directives),
    ...(refusesStrings ? rootHandlers(elements, page.template.components) : []),
  ];
  return [
    ...findings.map(([problem, text]) => page.template.placedAtText(problem, text)),
    ...(refusesStrings && page.addedMarkup.length > 0
      ? [trustedTypesRefuse('A script with imported markup', 'Remove `require-trusted-types-for`')]
      : []),
  ];
}

/** A root is made anew with the attributes of its tag, and setting a handler's attribute throws. */
function rootHandlers(elements: HtmlElement[], components: string[]): Finding[] {
  const tags = components.map(tagNameOf);
  return elements
    .filter(({ tagName }) => tags.includes(tagName))
    .flatMap(({ attrs, tagName }) =>
      attrs
        .filter(({ name }) => attributeKindOf(name) === 'script')
        .map(({ name }): Finding => [
          trustedTypesRefuse(`The attribute "${name}" of <${tagName}>`, 'Listen with `addEventListener`'),
          `${name}=`,
        ]),
    );
}

/** Under 'strict-dynamic', a tag with a nonce passes its trust on to what it imports, and one with a hash does not. */
function untrustedScripts(elements: HtmlElement[], sources: string[]): Finding[] {
  return elements.flatMap((element): Finding[] => {
    const type = scriptTypeOf(element);
    const nonce = attributeOf(element, 'nonce');
    if (!type || type === 'importmap' || (nonce && sources.includes(`'nonce-${nonce}'`))) return [];
    const blocked = (what: string, remedy: string, text: string): Finding => [
      policyBlocks(
        what,
        "it has 'strict-dynamic'",
        `${remedy}, or give the tag a nonce that the policy has.`,
      ),
      text,
    ];
    const file = scriptFileOf(element);
    if (file !== undefined)
      return attributeOf(element, 'integrity')
        ? []
        : [blocked(`the script "${file}"`, 'Add an `integrity` attribute', file)];
    const code = textOf(element);
    return (/\bimport\b/.test(code) ? writtenImports(code, 'script') : []).map(({ specifier, offset }) =>
      blocked(
        `the import of "${specifier}" by an inline script`,
        'Import it from a component',
        code.slice(offset, offset + specifier.length + 2),
      ),
    );
  });
}

/** A scheme allows far more than the one URL, so Quayside leaves it to the project to add one. */
function unnamedOrigin({ kind, url }: Load, directives: Directives): Finding[] {
  const scheme = foreignUrl(url)?.protocol;
  const sources = sourcesFor(directives, `${kind}-src-elem`);
  if (!scheme || !sources || originSource(url) || hasSource(sources, scheme)) return [];
  if (scheme.startsWith('http') && sources.includes('*')) return [];
  const directive = directives.has(`${kind}-src-elem`) ? `${kind}-src-elem` : `${kind}-src`;
  const hint = `Serve it from this site or a named host, or add ${scheme} to ${directive} in \`csp.directives\`.`;
  return [[policyBlocks(`"${url.slice(0, 60)}"`, 'a policy cannot name its origin', hint), url]];
}

function forbiddenAttributes(elements: HtmlElement[], directives: Directives): Finding[] {
  return elements.flatMap(({ attrs, tagName }) =>
    attrs.flatMap(({ name }): Finding[] => {
      const kind = attributeKindOf(name);
      const directive = `${kind}-src-attr`;
      if (!kind || !directives.get(directive)?.every((source) => source.toLowerCase() === NONE)) return [];
      const hint = `Move it into a <${kind}>, or remove ${directive} from \`csp.directives\`.`;
      return [
        [policyBlocks(`the attribute "${name}" of <${tagName}>`, `${directive} is 'none'`, hint), `${name}=`],
      ];
    }),
  );
}
