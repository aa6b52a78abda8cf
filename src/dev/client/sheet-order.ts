// The engine tells stylesheets apart by their text, and adds a swapped one after all the others. So each one ends
// in an empty rule that names it: two alike are then two, and a new version can be put where the old one was.

const MARK = /#quayside-(\d+)-(\d+)-([\w-]*)/;

export function markOf(sheet: number, version: number, token = ''): string {
  return `\n#quayside-${sheet}-${version}-${token}{}`;
}

/** Notes the order of the page's stylesheets. The result restores it, and drops the versions that are not current. */
export function keepOrder(isCurrent: (sheet: number, version: number) => boolean): () => void {
  const before = new Map(holders().map((holder) => [holder, sheetsOf(holder).map(nameOf)]));
  return () => {
    for (const [holder, order] of before) {
      const sheets = sheetsOf(holder);
      const rank = (sheet: CSSStyleSheet): number =>
        order.includes(nameOf(sheet)) ? order.indexOf(nameOf(sheet)) : order.length;
      const isOutdated = (sheet: CSSStyleSheet): boolean => {
        const [, id, version] = partsOf(sheet);
        return id !== undefined && !isCurrent(Number(id), Number(version));
      };
      const sorted = sheets.filter((sheet) => !isOutdated(sheet)).toSorted((a, b) => rank(a) - rank(b));
      if (sorted.length === sheets.length && sorted.every((sheet, index) => sheet === sheets[index]))
        continue;
      if (holder instanceof Document) {
        const nodes = sorted.flatMap(({ ownerNode }) => ownerNode ?? []);
        for (const { ownerNode } of sheets) ownerNode?.remove();
        holder.head.append(...nodes);
      } else holder.adoptedStyleSheets = sorted;
    }
  };
}

function holders(root: Document | ShadowRoot = document): (Document | ShadowRoot)[] {
  const inner = [...root.querySelectorAll('*')].flatMap(({ shadowRoot }) =>
    shadowRoot ? holders(shadowRoot) : [],
  );
  return [root, ...inner];
}

function sheetsOf(holder: Document | ShadowRoot): CSSStyleSheet[] {
  if (!(holder instanceof Document)) return [...(holder.adoptedStyleSheets ?? [])];
  return [...holder.head.querySelectorAll('style')].flatMap(({ sheet }) =>
    sheet && partsOf(sheet).length > 0 ? [sheet] : [],
  );
}

function partsOf({ cssRules }: CSSStyleSheet): string[] {
  return MARK.exec(cssRules[cssRules.length - 1]?.cssText ?? '') ?? [];
}

function nameOf(sheet: CSSStyleSheet): string {
  const [, id, , token] = partsOf(sheet);
  return `${id} ${token}`;
}
