import type { Plugin, PluginContext } from 'rollup';
import {
  handlerOf,
  type OutsideReach,
  reachOf,
  replaceHandlers,
  transformsLate,
} from '../../compile/link/hooks.ts';
import { link } from '../../compile/link/link.ts';
import { withMembers } from '../../compile/link/outside-plugins.ts';
import type { Run } from '../../compile/link/run.ts';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { hookNotRunInDev } from '../../diagnostics/app-messages.ts';
import { urlOf } from '../../files/paths.ts';
import { replaceGlobals } from '../../syntax/replace-globals.ts';
import { mapOfEdits } from '../../syntax/source-map.ts';
import type { Addresses } from './addresses.ts';
import type { EmittedFiles } from './emitted-files.ts';
import { knownIds } from './rollup-parts.ts';

type Hook = keyof Plugin;

/** They run as the server starts and stops, and not for each module. */
export const AT_START: Hook[] = ['buildStart'];
export const AT_END: Hook[] = ['buildEnd', 'closeBundle'];
/** There is no bundle for these. */
const NEVER: Hook[] = ['generateBundle', 'writeBundle'];
const OF_MODULES: Hook[] = ['resolveId', 'load', 'transform'];
/** They have no filter by id, so a plugin that has one wants to see every module. */
const OF_EVERY_MODULE: Hook[] = [
  'resolveDynamicImport',
  'moduleParsed',
  'renderChunk',
  'renderDynamicImport',
  'resolveImportMeta',
  'banner',
  'footer',
  'intro',
  'outro',
];
const FILE_URL = /\bROLLUP_FILE_URL_(\w+)/g;
const NOTHING = '\0quayside:nothing';

/** The user's plugins and the services', as the dev server runs them. */
export class DevPlugins {
  readonly reach: OutsideReach;
  readonly forModules: Plugin[];
  readonly #plugins: Plugin[];
  readonly #emitted: EmittedFiles;
  readonly #basePath: string;

  constructor(given: Plugin[], emitted: EmittedFiles, basePath: string) {
    this.#emitted = emitted;
    this.#basePath = basePath;
    this.#plugins = given.map((plugin) => emittingTo(emitted, plugin));
    this.forModules = this.#plugins.map((plugin) => without(plugin, [...AT_START, ...AT_END, ...NEVER]));
    const { resolves, loadsOrTransforms } = reachOf(given);
    const seesAll = given.some((plugin) => OF_EVERY_MODULE.some((hook) => plugin[hook]));
    this.reach = { resolves, loadsOrTransforms: (id) => seesAll || loadsOrTransforms(id) };
  }

  get warnings(): Diagnostic[] {
    return this.#plugins.flatMap((plugin) =>
      NEVER.filter((hook) => plugin[hook]).map((hook) => hookNotRunInDev(plugin.name, hook)),
    );
  }

  /** Calls these hooks in a run over no module, for each plugin whose index passes the test. */
  async runOnce(hooks: Hook[], isDue: (index: number) => boolean, newRun: () => Run): Promise<void> {
    const due = this.#plugins.map((plugin, index) => hooks.some((hook) => plugin[hook]) && isDue(index));
    if (!due.includes(true)) return;
    const others = [...AT_START, ...AT_END, ...NEVER, ...OF_EVERY_MODULE];
    const plugins = this.#plugins.map((plugin, index) =>
      without(
        plugin,
        others.filter((hook) => !due[index] || !hooks.includes(hook)),
      ),
    );
    const nothing = knownIds(new RegExp(`^${NOTHING}$`), () => '');
    await link(newRun(), [nothing, ...plugins], { input: NOTHING, isOneFile: true, render: async () => {} });
  }

  /** Puts the URLs of emitted files in place of `import.meta.ROLLUP_FILE_URL_…`. */
  fileUrls(addresses: Addresses, onUse?: () => void): Plugin {
    const expressionOf = async (
      context: PluginContext,
      referenceId: string,
      moduleId: string,
    ): Promise<[string, string][]> => {
      const { fileName, module } = this.#emitted.byReference.get(referenceId) ?? {};
      if (fileName === undefined) return [];
      const id = await module;
      const relativePath = id === undefined ? urlOf(this.#basePath, fileName) : addresses.urlOf(id);
      const about = {
        chunkId: 'module.js',
        fileName,
        format: 'es',
        moduleId,
        referenceId,
        relativePath,
        attributes: {},
      } as const;
      let code: string | null | void | undefined;
      for (const { resolveFileUrl } of this.#plugins)
        code ??= handlerOf(resolveFileUrl)?.call(context, about);
      return [
        [
          `import.meta.ROLLUP_FILE_URL_${referenceId}`,
          code ?? `new URL(${JSON.stringify(relativePath)}, import.meta.url).href`,
        ],
      ];
    };
    return {
      name: 'quayside:file-urls',
      transform: {
        // Running late costs the run its hidden bodies, so this does only if a plugin does.
        order: this.#plugins.some(transformsLate) ? 'post' : null,
        async handler(code, id) {
          if (!code.includes('ROLLUP_FILE_URL_')) return null;
          onUse?.();
          const found = Array.from(code.matchAll(FILE_URL), ([, reference = '']) =>
            expressionOf(this, reference, id),
          );
          const values = new Map((await Promise.all(found)).flat());
          const edited = values.size > 0 ? replaceGlobals(code, values) : undefined;
          return edited && { code: edited.toString(), map: mapOfEdits(edited) };
        },
      },
    };
  }
}

function without(plugin: Plugin, hooks: Hook[]): Plugin {
  return withMembers(plugin, Object.fromEntries(hooks.map((hook) => [hook, undefined])));
}

/** Each hook gets Rollup's own context, but for the members that emit files. */
function emittingTo(emitted: EmittedFiles, plugin: Plugin): Plugin {
  const hooks = [...AT_START, ...AT_END, ...OF_MODULES, ...OF_EVERY_MODULE];
  const members = replaceHandlers(plugin, hooks, (handler, context, args) =>
    handler.apply({ ...context, ...emitted.membersFor(context) }, args),
  );
  return withMembers(plugin, members);
}
