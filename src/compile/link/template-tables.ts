import MagicString from 'magic-string';
import type { Plugin } from 'rollup';
import { constantLikeImports, type DefaultImport } from '../../lwc/shortcuts/default-imports.ts';
import { hasStyleAttribute } from '../../lwc/written-imports.ts';
import { parseScript } from '../../syntax/parse.ts';
import { type Module, withEdits } from '../modules/module.ts';
import type { HiddenBodies } from './hidden-bodies.ts';
import { hasOnlyModuleHooks, type OutsideReach, reachOf } from './hooks.ts';
import type { Run } from './run.ts';

type Folding = Pick<Run, 'options' | 'modules' | 'notes' | 'report'>;

const FEWEST_TEMPLATES = 10;
const TEMPLATE_PATH = /^\.\.?\/.*\.html$/;
const ENGINE_PREFIX = '$lwc$';

/**
 * Puts templates into a script that imports many of them, as a set of icons does, so that they need not be modules. A
 * bundler spends more on being handed a small module than on its code.
 */
export class TemplateTables {
  readonly #run: Folding;
  readonly #bodies: HiddenBodies;
  readonly #outside: OutsideReach;
  /** A plugin that might miss the modules, or mind a second linking. */
  readonly #observer: Plugin | undefined;
  /** The constant that each template has become, with its script. */
  readonly #holders = new Map<string, string>();
  #hasCopies = false;

  constructor(run: Folding, bodies: HiddenBodies, outside: Plugin[]) {
    this.#run = run;
    this.#bodies = bodies;
    this.#outside = reachOf(outside);
    this.#observer = outside.find((plugin) => !hasOnlyModuleHooks(plugin));
  }

  /** Whether some template has a second importer, and so now exists twice. The linking must then be done without tables. */
  get hasCopies(): boolean {
    return this.#hasCopies || [...this.#holders.keys()].some((id) => this.#run.notes.compiled.has(id));
  }

  async fold(script: Module): Promise<Module> {
    const { code, constantLike = [] } = script;
    const isTemplate = ({ specifier }: DefaultImport): boolean => TEMPLATE_PATH.test(specifier);
    if (constantLike.filter(isTemplate).length < FEWEST_TEMPLATES || code.includes(ENGINE_PREFIX))
      return script;
    if (this.#observer) {
      const reason = `the plugin "${this.#observer.name}", which may look at the graph or the chunks`;
      this.#run.modules.shortcuts.off('template tables', reason, script.id);
      return script;
    }

    const imports = constantLikeImports(parseScript(code)).filter(isTemplate);
    const calls = await Promise.all(
      imports.map(({ specifier, local }) => this.#callFor(specifier, script.id, local)),
    );
    const edited = new MagicString(code);
    const fromEngine = new Set<string>();
    let constants = '';
    for (const [index, { local, start, end }] of imports.entries()) {
      const call = calls[index];
      if (!call) continue;
      for (const name of call.fromEngine) fromEngine.add(name);
      const given = call.fromEngine.map((name) => ENGINE_PREFIX + name).join(', ');
      constants += `const ${local} = /*#__PURE__*/${call.marker}(${given});\n`;
      edited.overwrite(start, end, ';');
    }
    const names = Array.from(fromEngine, (name) => `${name} as ${ENGINE_PREFIX}${name}`).join(', ');
    if (constants) edited.prepend(`import { ${names} } from "lwc";\n${constants}`);
    return withEdits(script, edited, this.#run.options.sourcemap !== false);
  }

  /** Nothing, if the template has to be a module. Its faults are then reported again, which a report takes as one. */
  async #callFor(
    specifier: string,
    script: string,
    local: string,
  ): Promise<ReturnType<HiddenBodies['hideAlone']>> {
    const { modules, report } = this.#run;
    const imports = modules.imports(report);
    if (this.#outside.resolves(specifier) || imports.isLeftAlone(specifier, script)) return undefined;
    const id = await imports.findOwn(specifier, script);
    if (!id?.endsWith('.html') || this.#outside.loadsOrTransforms(id)) return undefined;
    const loaded = modules.load(id, report);
    // The policy learns of such attributes from the modules of a chunk.
    if (!loaded || loaded.isBroken || hasStyleAttribute(loaded.code)) return undefined;

    const { job, code, isBroken, staysWhole } = await modules.compile(loaded, report, {
      askerFor: (style) => (this.#outside.resolves(style) ? async () => true : undefined),
    });
    if (!job || isBroken || staysWhole || !modules.transformer.allowed.has('hidden bodies', job))
      return undefined;
    const call = this.#bodies.hideAlone(job, code);
    if (!call) return undefined;
    this.#hasCopies ||= this.#holders.has(id) && this.#holders.get(id) !== `${local} ${script}`;
    this.#holders.set(id, `${local} ${script}`);
    return call;
  }
}
