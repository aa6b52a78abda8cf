import type { Plugin } from 'rollup';
import { nobodyAnswers } from '../../src/diagnostics/app-messages.ts';
import { tagNameOf } from '../../src/html/tag-name.ts';
import { AddressableService } from '../../src/service/addressable-service.ts';
import type { ContainerContext, Pivot, RequestOutput } from '../../src/service/contract.ts';

/** Before a component's specifier, it names the module that puts that component on the page. */
export const BOOTSTRAP_PREFIX = '@quayside/bootstrap/';

/** The module that starts an application. */
export class BootstrapService extends AddressableService {
  readonly name = 'bootstrap';
  readonly pivots = [];
  readonly mappings = { [BOOTSTRAP_PREFIX]: '/bootstrap/:uid/:mode/:locale/' };

  constructor() {
    super('/bootstrap/:uid/:mode/:locale/:root+');
  }

  toSpecifier(url: string): string {
    return BOOTSTRAP_PREFIX + (this.parseUrl(url)?.['root'] ?? '');
  }

  async request(specifier: string, _pivot: Pivot, context: ContainerContext): Promise<RequestOutput> {
    // The root must be a specifier. A path would be inlined, and a URL must not reach files that are no modules.
    if (!/^@?[\w-]+(?:\/[\w-]+)*$/.test(specifier.slice(BOOTSTRAP_PREFIX.length))) {
      return {
        type: 'component',
        specifier,
        success: false,
        diagnostics: [nobodyAnswers(`for "${specifier}"`)],
      };
    }
    // The root is a module of its own, so that whatever else imports it gets the same one.
    return context.compile(specifier, { external: ['**'] });
  }

  getPlugin(): Plugin {
    const prefix = `\0${BOOTSTRAP_PREFIX}`;
    return {
      name: 'bootstrap',
      resolveId: {
        filter: { id: new RegExp(`^${BOOTSTRAP_PREFIX}`) },
        handler: (specifier) => `\0${specifier}`,
      },
      load: (id) => (id.startsWith(prefix) ? bootstrapCode(id.slice(prefix.length)) : null),
    };
  }
}

/** The component takes the place of its tag if the page has one, with the tag's attributes. */
function bootstrapCode(root: string): string {
  return `import { createElement } from 'lwc';
import Root from ${JSON.stringify(root)};
const tag = ${JSON.stringify(tagNameOf(root))};
const written = document.querySelector(tag);
const spot = new Text();
written ? written.replaceWith(spot) : document.body.append(spot);
const element = createElement(tag, { is: Root });
for (const { name, value } of written ? written.attributes : []) {
  const property = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  if (property in element && !(property in written)) element[property] = value;
  else element.setAttribute(name, value);
}
spot.parentNode.replaceChild(element, spot);
`;
}
