import type { Plugin } from 'rollup';
import { tagNameOf } from '../html/tag-name.ts';
import { loadCompiler } from '../lwc/transform/official.ts';
import type { Library } from './library.ts';
import { type Component, readComponent } from './read-component.ts';
import type { SourceModules } from './source-modules.ts';

export const ELEMENTS_ID = '\0quayside:elements';

/** An exposed module that is a component. */
export interface Element extends Component {
  specifier: string;
  tag: string;
  className: string;
  /** Whether the library's own components use it too. */
  isNested: boolean;
  /** The attribute that sets a property, as the project's LWC has it: `readonly` for `readOnly`. */
  attributeOf: (property: string) => string;
}

export async function findElements(
  { exposed, imported }: SourceModules,
  { view }: Library,
): Promise<Element[]> {
  if (exposed.size === 0) return [];
  const { htmlPropertyToAttribute: attributeOf } = (await loadCompiler(view.toolchain.compilers.shared)) as {
    htmlPropertyToAttribute: Element['attributeOf'];
  };
  return [...exposed].flatMap(([specifier, file]) => {
    const component = readComponent(file, view);
    if (!component) return [];
    const tag = tagNameOf(specifier);
    const className = tag.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());
    return [{ ...component, specifier, tag, className, isNested: imported.has(specifier), attributeOf }];
  });
}

/**
 * LWC also assigns HTML's global attributes to their properties as text. So it removes `hidden`, takes
 * `draggable="false"` for true, and turns a removed `title` into "null". This mends those, unless the component declares them.
 */
const KEEP_GLOBAL_ATTRIBUTES = `
function keepGlobalAttributes(is) {
  const props = new Map(Object.entries(getComponentDef(is).props));
  const properties = new Map([...props].map(([property, { attr }]) => [attr, property]));
  for (let owner = is.prototype; owner !== LightningElement.prototype; owner = Object.getPrototypeOf(owner))
    for (const declared of Object.getOwnPropertyNames(owner)) properties.delete(props.get(declared)?.attr);
  const { prototype } = is.CustomElementConstructor;
  const assign = prototype.attributeChangedCallback;
  prototype.attributeChangedCallback = function (name, before, value) {
    const reflected = properties.has(name) ? this[properties.get(name)] : null;
    if (before !== value && (value !== null || reflected === null))
      assign.call(this, name, before, typeof reflected === 'boolean' ? reflected : value);
  };
}`;

/**
 * A tag has one class. The engine defines its own for each tag that a template uses, and refuses a tag that is
 * taken. So such a tag gets the engine's class, extended to start the component when the page creates an element.
 */
const DEFINE_NESTED = `
function defineNested(tag, is) {
  const own = new WeakSet();
  const stop = {};
  let EngineElement, isCapturing = true;
  customElements.define = (_, given) => {
    const Base = Object.getPrototypeOf((EngineElement = given));
    function Start(...args) {
      if (isCapturing) throw stop;
      if (args.length > 0) return Reflect.construct(Base, args, new.target);
      const element = createElement(tag, { is });
      own.add(element);
      return element;
    }
    Object.setPrototypeOf(given, Object.setPrototypeOf(Start, Base));
  };
  try { createElement(tag, { is }); } catch (error) { if (error !== stop) throw error; } finally { delete customElements.define; }
  isCapturing = false;
  const { observedAttributes, prototype } = is.CustomElementConstructor;
  EngineElement.observedAttributes = observedAttributes;
  EngineElement.prototype.attributeChangedCallback = function (...change) {
    if (own.has(this)) prototype.attributeChangedCallback.apply(this, change);
  };
  return EngineElement;
}`;

/**
 * The module that defines the custom elements. All classes are made before any is defined, since defining one renders.
 * A class can have only one tag, so a second name for a component gets a subclass.
 */
export function elementsPlugin(elements: Element[]): Plugin {
  const classes = elements.map(
    ({ tag, isNested }, index) =>
      `['${tag}', Component${index}, () => ${isNested ? `defineNested('${tag}', Component${index})` : `Component${index}.CustomElementConstructor`}]`,
  );
  const code = `import { createElement, getComponentDef, LightningElement } from 'lwc';
${elements.map(({ specifier }, index) => `import Component${index} from ${JSON.stringify(specifier)};`).join('\n')}
${KEEP_GLOBAL_ATTRIBUTES}
${DEFINE_NESTED}
[${classes.join(', ')}]
  .filter(([tag, is]) => is?.prototype instanceof LightningElement && !customElements.get(tag))
  .map(([tag, is, make]) => { keepGlobalAttributes(is); return [tag, make()]; })
  .sort(([a], [b]) => NESTED.includes(b) - NESTED.includes(a))
  .forEach(([tag, Element], index, all) => customElements.define(tag, all.findIndex(([, first]) => first === Element) < index ? class extends Element {} : Element));
`.replaceAll(
    'NESTED.',
    `${JSON.stringify(elements.filter(({ isNested }) => isNested).map(({ tag }) => tag))}.`,
  );
  const filter = { id: new RegExp(`^${ELEMENTS_ID}$`) };
  return {
    name: 'quayside:elements',
    resolveId: { filter, handler: (id) => id },
    load: { filter, handler: () => code },
  };
}

/** A Custom Elements Manifest, from what the components' sources say. */
export function elementsManifest(elements: Element[], modulePath: string): object {
  return {
    schemaVersion: '2.1.0',
    modules: [
      {
        kind: 'javascript-module',
        path: modulePath,
        declarations: elements.map(declarationOf),
        exports: elements.map(({ tag, className }) => ({
          kind: 'custom-element-definition',
          name: tag,
          declaration: { name: className, module: modulePath },
        })),
      },
    ],
  };
}

function declarationOf({ tag, className, source, template, metadata, attributeOf }: Element): object {
  const publicMembers = metadata.classMembers.filter(({ decorator }) => decorator === 'api');
  const distinct = (text: string, pattern: RegExp): string[] => [
    ...new Set(Array.from(text.matchAll(pattern), ([, name = '']) => name)),
  ];
  return {
    kind: 'class',
    name: className,
    customElement: true,
    tagName: tag,
    description: metadata.doc,
    members: publicMembers.map(({ name, type, doc }) => ({
      kind: type === 'method' ? 'method' : 'field',
      name,
      description: doc,
      attribute: type === 'method' ? undefined : attributeOf(name),
    })),
    attributes: publicMembers
      .filter(({ type }) => type === 'property')
      .map(({ name, doc }) => ({ name: attributeOf(name), fieldName: name, description: doc })),
    slots: distinct(template.replace(/<!--.*?-->/gs, ''), /<slot\b(?:[^>]*?\sname=["']([^"']*))?/g).map(
      (name) => ({ name }),
    ),
    events: distinct(source, /\bnew CustomEvent\b[^(]*\(\s*['"]([^'"]+)/g).map((name) => ({
      name,
      type: { text: 'CustomEvent' },
    })),
  };
}

/** Lets TypeScript know the tags, and the names of their public members. */
export function elementsDeclaration(elements: Element[]): string {
  const tags = elements.map(({ tag, metadata }) => {
    const members = metadata.classMembers
      .filter(({ decorator }) => decorator === 'api')
      .map(
        ({ name, type }) =>
          `${JSON.stringify(name)}${type === 'method' ? '(...args: unknown[])' : ''}: unknown`,
      );
    return `    '${tag}': HTMLElement & { ${members.join('; ')} };\n`;
  });
  return `declare global {\n  interface HTMLElementTagNameMap {\n${tags.join('')}  }\n}\nexport {};\n`;
}
