// A request costs a browser more than a small module does. So a script is sent with its template and their
// stylesheets inside. Each still has a URL of its own, for hot updates and for other importers.
import { hotImport } from './hot.ts';
import type { Foldable, Served } from './served.ts';

export interface Folded {
  code: string | undefined;
  /** The ids of the modules that it still imports. */
  needs: string[];
}

const PREFIX = '__quayside_folded';

export async function fold(
  script: Served,
  get: (id: string) => Promise<Served | undefined>,
  clientUrl: string,
): Promise<Folded> {
  const { body, slot, needs } = script;
  const template = slot && (await get(slot.id));
  if (body === undefined || !slot || !template?.foldable) return { code: body, needs };

  const imports: string[] = [];
  const inner: string[] = [];
  async function valueOf({
    body: make,
    arguments: given,
    registration: [before, after],
  }: Foldable): Promise<string> {
    const values: string[] = [];
    for (const { id, url, imported, isLazy } of given) {
      // A template's arguments that are not lazy are its stylesheets and the engine's functions.
      const style = id !== undefined && !isLazy ? (await get(id))?.foldable : undefined;
      const local = PREFIX + imports.length;
      if (style?.arguments.length === 0) values.push(await valueOf(style));
      else {
        imports.push(`import { ${imported} as ${local} } from ${JSON.stringify(url)};`);
        if (id !== undefined) inner.push(id);
        values.push(isLazy ? `() => ${local}` : local);
      }
    }
    return `${before}${make}(${values.join(', ')})${after}`;
  }

  const value = await valueOf(template.foldable);
  // The script's lines stay where they are, so its source map holds. That is its last line.
  const mapStart = body.lastIndexOf('\n');
  const code = [
    body.slice(0, slot.start),
    `${hotImport(clientUrl)} ${imports.join(' ')} const ${slot.local} = ${PREFIX}();`,
    body.slice(slot.end, mapStart),
    `\nfunction ${PREFIX}() {\nreturn ${value};\n}`,
    body.slice(mapStart),
  ].join('');
  return { code, needs: [...inner, ...needs.toSpliced(needs.indexOf(slot.id), 1)] };
}
