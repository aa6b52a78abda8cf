import type { DefaultTreeAdapterTypes } from 'parse5';
import { invalidDomModule } from '../../diagnostics/element-messages.ts';
import { attributeOf, elementsOf, type HtmlElement, parseHtml, textOf } from '../../html/document.ts';
import { splice } from '../../html/markup.ts';
import { faultAt, follow, isLink, type Place } from './load.ts';
import type { CompilerState } from './state.ts';
import type { ComponentFile, ComponentModule, ComponentTemplate, Trait } from './tree.ts';

const childrenOf = ({ childNodes }: DefaultTreeAdapterTypes.ParentNode): HtmlElement[] =>
  childNodes.filter((child) => 'tagName' in child);
const isStyle = (element: HtmlElement): boolean =>
  element.tagName === 'style' || isLink(element, 'stylesheet');

/** Finds the `<dom-module>` elements of every file, and reads the files that they link to. */
export async function parseTree(state: CompilerState): Promise<void> {
  const ids = new Map<string, string>();
  const claim = (id: string, place: Place): void => {
    if (ids.has(id))
      throw faultAt(
        invalidDomModule(`The id "${id}" is already used in ${ids.get(id)}`, 'Rename one of them.'),
        place,
      );
    ids.set(id, decodeURIComponent(place.file.href.replace(/.*\//, '')));
  };

  async function visit(
    element: HtmlElement,
    file: ComponentFile,
    owner: ComponentModule | undefined,
  ): Promise<void> {
    const place = { file, element };
    if (isStyle(element) || element.tagName === 'script') {
      const type = attributeOf(element, 'type') ?? '';
      const kind = isStyle(element) ? 'styles' : 'scripts';
      if (kind === 'scripts' && !/^$|(?:java|ecma)script$/i.test(type))
        throw faultAt(
          invalidDomModule(
            `A script of the type "${type}" cannot be joined to the others`,
            'Load it from the page.',
          ),
          place,
        );
      const trait = await traitOf(state, place);
      file[kind].push(trait);
      owner?.[kind].push(trait);
    } else if (element.tagName === 'template' || isLink(element, 'template')) {
      if (!owner)
        throw faultAt(invalidDomModule('This template is in no <dom-module>', 'Put it in one.'), place);
      const own = attributeOf(element, 'id');
      const id = own && own !== owner.id ? `${owner.id}-${own}` : owner.id;
      if (id !== owner.id) claim(id, place);
      else if (owner.templates.some((other) => other.id === id))
        throw faultAt(invalidDomModule(`"${id}" has two main templates`, 'Give the partial an id.'), place);
      owner.templates.push(await templateOf(state, id, place));
    } else {
      let module = owner;
      if (element.tagName === 'dom-module') {
        module = { id: attributeOf(element, 'id') ?? '', templates: [], styles: [], scripts: [] };
        if (!module.id) throw faultAt(invalidDomModule('This <dom-module> has no id', 'Give it one.'), place);
        claim(module.id, place);
        file.modules.push(module);
      }
      for (const child of childrenOf(element)) await visit(child, file, module);
    }
  }
  for (const file of state.tree.files)
    for (const element of childrenOf(parseHtml(file.contents))) await visit(element, file, undefined);
}

async function traitOf(state: CompilerState, place: Place): Promise<Trait> {
  const { element } = place;
  const href =
    element.tagName === 'link' ? (attributeOf(element, 'href') ?? '') : attributeOf(element, 'src');
  const trait = href === undefined ? { contents: textOf(element) } : await follow(state, href, place);
  const media = attributeOf(element, 'media');
  return media ? { ...trait, contents: `@media ${media} {\n${trait.contents}\n}` } : trait;
}

async function templateOf(state: CompilerState, id: string, place: Place): Promise<ComponentTemplate> {
  const linked =
    place.element.tagName === 'link'
      ? await follow(state, attributeOf(place.element, 'href') ?? '', place)
      : undefined;
  // A linked file holds a <template>, or just what would be inside one.
  const isBare = linked && !/^(?:\s|<!--.*?-->)*<template\b/is.test(linked.contents);
  const file = linked
    ? { ...linked, contents: isBare ? `<template>${linked.contents}</template>` : linked.contents }
    : place.file;
  const element =
    (linked && elementsOf(parseHtml(file.contents)).find(({ tagName }) => tagName === 'template')) ??
    place.element;
  const { startTag, endTag } = element.sourceCodeLocation ?? {};
  if (!startTag || !endTag)
    throw faultAt(invalidDomModule('This template is not closed', 'Add </template>.'), { file, element });

  const styled = childrenOf((element as DefaultTreeAdapterTypes.Template).content).filter(isStyle);
  const styles: Trait[] = [];
  for (const style of styled) styles.push(await traitOf(state, { file, element: style }));
  const cuts = styled.flatMap(({ sourceCodeLocation: at }) =>
    at ? [{ start: at.startOffset, end: at.endOffset, text: '' }] : [],
  );
  const contents = splice(file.contents.slice(0, endTag.startOffset), cuts).slice(startTag.endOffset);
  return { id, contents, styles, ...(linked && { href: linked.href }) };
}
