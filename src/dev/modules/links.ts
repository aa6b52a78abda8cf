import type MagicString from 'magic-string';
import { MISSING_MODULE } from '../../compile/modules/ids.ts';
import { parseDynamicImport } from '../../compile/modules/inline-rules.ts';
import type { Modules } from '../../compile/modules/modules.ts';
import type { Resolved } from '../../compile/modules/resolve.ts';
import type { Report } from '../../diagnostics/report.ts';
import { importTypeUnknown } from '../../diagnostics/syntax-messages.ts';
import type { Addresses } from './addresses.ts';
import { redirect, type Request } from './requests.ts';

/** An import, with the module that it leads to. There is none if it is left for the browser, or leads nowhere. */
export interface Link extends Request {
  id: string | undefined;
}

/** Nothing, if no plugin has a say in the request. */
export type AskPlugins = (
  specifier: string,
  attributes: Record<string, string>,
) => Promise<{ id: string; external?: unknown } | null> | undefined;

/** Resolves as a build does. */
export async function linksOf(
  requests: Request[],
  importer: string,
  modules: Modules,
  report: Report,
  askPlugins?: AskPlugins,
): Promise<Link[]> {
  const imports = modules.imports(report);

  async function targetOf({
    specifier: written,
    isDynamic,
    attributes = {},
  }: Request): Promise<string | undefined> {
    if (isDynamic && imports.staysDynamic(written, importer)) return undefined;
    const specifier = isDynamic ? parseDynamicImport(written).specifier : written;
    const asked = askPlugins?.(specifier, attributes);
    const resolved: (Pick<Resolved, 'id'> & { external?: unknown }) | null = await (asked ??
      imports.resolve(specifier, importer));
    if (!resolved || resolved.external || resolved.id === MISSING_MODULE) return undefined;
    const { type = 'json' } = attributes;
    if (type !== 'json' && !askPlugins)
      imports.reportAt(importTypeUnknown(type, specifier), importer, specifier);
    return resolved.id;
  }

  return Promise.all(requests.map(async (request) => ({ ...request, id: await targetOf(request) })));
}

/** Puts URLs in place of the specifiers. So each module runs once, whoever imports it. */
export function redirectAll(
  links: Link[],
  edited: MagicString,
  { urlOf, lazyUrlOf }: Addresses,
  specifierOf: (id: string) => string = urlOf,
): { imports: string[]; needs: string[] } {
  const imports: string[] = [];
  const needs: string[] = [];
  for (const link of links) {
    if (link.id === undefined) continue;
    redirect(link, link.isDynamic ? lazyUrlOf(link.id) : specifierOf(link.id), edited);
    imports.push(urlOf(link.id));
    if (!link.isDynamic) needs.push(link.id);
  }
  return { imports, needs };
}
