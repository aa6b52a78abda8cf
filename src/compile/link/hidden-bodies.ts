import { randomBytes } from 'node:crypto';
import path from 'node:path';
import type { Plugin, RenderedChunk } from 'rollup';
import { type HiddenBody, hideBody } from '../../lwc/shortcuts/hidden-body.ts';
import type { TransformJob } from '../../lwc/transform/job.ts';
import { once } from '../../memo/remember.ts';
import type { MappedCode } from '../../syntax/source-map.ts';
import type { Target } from '../../syntax/targets.ts';
import { lowerExpression } from '../modules/lower-syntax.ts';
import type { Module } from '../modules/module.ts';
import type { Run } from './run.ts';
import type { CompileOptions } from '../options.ts';
import { implicitStylesOf } from '../../lwc/shortcuts/implicit-styles.ts';
import { withoutClosedParts } from './hidden-methods.ts';
import { hasRenderHooks, type OutsideReach, transformsLate } from './hooks.ts';
import { seesOutput } from './late-hooks.ts';
import { sourceNameOf } from './output-format.ts';
import { type Bodies, type Body, BODY_MARKER, mapToSkeleton, withBodies } from './reveal.ts';

type Hiding = Pick<Run, 'options' | 'modules' | 'notes' | 'report'>;

/** A template or stylesheet whose body Rollup has not seen. */
export interface HiddenModule extends Body {
  job: TransformJob;
  /** All that Rollup did see, with `marker` in the place of the body. */
  stub: string;
  marker: string;
}

/**
 * Keeps the bodies of templates and stylesheets from Rollup. They are most of an application's code, and there
 * is nothing in them to drop, so Rollup sees only their imports and each body goes in after rendering.
 */
export class HiddenBodies {
  readonly modules = new Map<string, HiddenModule>();
  /** The closed parts of scripts. */
  readonly parts = new Map<string, Body>();
  /** Each chunk that was finished with no plugin having seen it, as Rollup rendered it, by its file name. */
  readonly skeletons = new Map<string, MappedCode>();
  // No source can hold this by chance, and it never reaches the output.
  readonly #prefix = `__body_${randomBytes(6).toString('hex')}_`;
  readonly #run: Hiding;
  readonly #late = new Map<string, Promise<void>>();
  /** Whether some plugin is told the code and the size of each module. */
  readonly #isMeasured: boolean;
  /** Whether the bodies go in by the `renderChunk` hook, and not after the bundler. */
  readonly #usesHook: boolean;
  /** Why scripts stay whole, if they do. */
  readonly #whyWhole: string | undefined;
  readonly #all: Bodies = { get: (marker) => this.modules.get(marker) ?? this.parts.get(marker) };
  readonly #measured = new WeakSet<object>();
  readonly #settle = once(() => Promise.all(this.#late.values()).then(() => this.#run.modules.rest()));
  #markers = 0;

  /** `finishesLate` tells that each chunk will come to `take`. */
  constructor(run: Hiding, outside: Plugin[], finishesLate: boolean) {
    const seesChunks = outside.some((plugin) => plugin.renderChunk ?? plugin.augmentChunkHash);
    this.#run = run;
    this.#isMeasured = seesChunks || outside.some(seesOutput);
    this.#usesHook = seesChunks || !finishesLate;
    const observer = outside.find((plugin) => hasRenderHooks(plugin) || seesOutput(plugin));
    this.#whyWhole = observer && `the plugin "${observer.name}" may look at the chunks`;
  }

  /** Why the bodies cannot be hidden, in words for the user. Nothing, if they can. */
  static whyNot({ compilerOptions }: CompileOptions, plugins: Plugin[]): string | undefined {
    if (compilerOptions.targetSSR) return 'the templates are compiled for a server';
    if (compilerOptions.experimentalComplexExpressions)
      return 'with experimentalComplexExpressions, a template may hold any JavaScript';
    const late = plugins.find(transformsLate);
    return late && `the plugin "${late.name}" transforms compiled code`;
  }

  /**
   * The code that Rollup is to see, or nothing if it has to see all. A template's own stylesheet that imports nothing
   * need not be a module, and goes into it. That is a third of most projects' modules.
   */
  hideWithStyles(job: TransformJob, compiled: string, outside: OutsideReach): string | undefined {
    const { options, modules, report } = this.#run;
    const stub = this.#hide(job, compiled, this.#newMarker());
    // A plugin that measures modules is to find each stylesheet, and a bundler's map leads only to modules.
    if (stub === undefined || this.#isMeasured || (options.sourcemap && this.#usesHook)) return stub;
    return implicitStylesOf(compiled).reduce((code, { statement, binding, specifier }) => {
      const id = path.join(path.dirname(job.file), specifier);
      const isOwn = !outside.resolves(specifier) && !outside.loadsOrTransforms(id);
      const source = isOwn ? modules.sources.sourceOf(id) : undefined;
      const style = source === undefined ? undefined : modules.lwc.jobFor({ id, code: source }, report);
      if (!style || !this.canWaitFor(style)) return code;
      return code.replace(
        statement.trim(),
        () => `const ${binding} = ${this.hideLater(style, this.#originOf(style))};`,
      );
    }, stub);
  }

  /** For a template that imports only the engine, and is to be no module. Its marker takes these exports of the engine. */
  hideAlone(job: TransformJob, compiled: string): { marker: string; fromEngine: string[] } | undefined {
    const marker = this.#newMarker();
    const hidden = hideAndLower(compiled, job, marker, this.#run.options.target);
    if (!hidden?.parameters.every(({ from }) => from === 'lwc')) return undefined;
    this.modules.set(marker, {
      job,
      marker,
      stub: hidden.stub,
      body: hidden.body,
      origin: this.#originOf(job),
    });
    return { marker, fromEngine: hidden.parameters.map(({ name }) => name) };
  }

  /** The script without its closed parts. `isAltered` tells that a plugin may have loaded or transformed it. */
  hideParts(script: Module, isAltered: boolean): Module {
    const { options, modules } = this.#run;
    if (!script.closedParts?.length) return script;
    // Only Rollup has that plugin's map.
    const lacksMap = isAltered && options.sourcemap;
    if (this.#whyWhole) modules.shortcuts.off('hidden methods', this.#whyWhole);
    else if (lacksMap)
      modules.shortcuts.off('hidden methods', 'source maps and a plugin that may transform it', script.id);
    if (this.#whyWhole || lacksMap) return script;
    return withoutClosedParts(script, options, (body) => {
      const marker = this.#newMarker();
      this.parts.set(marker, body);
      return marker;
    });
  }

  #originOf({ file, source }: TransformJob): Body['origin'] {
    const { options, modules } = this.#run;
    return options.sourcemap ? { source: sourceNameOf(file, modules.sources), content: source } : undefined;
  }

  #newMarker(): string {
    return `${this.#prefix}${this.#markers++}`;
  }

  #hide(job: TransformJob, code: string, marker: string, origin?: Body['origin']): string | undefined {
    const hidden = hideAndLower(code, job, marker, this.#run.options.target);
    if (hidden) this.modules.set(marker, { job, marker, stub: hidden.stub, body: hidden.body, origin });
    return hidden?.stub;
  }

  /** Whether Rollup can go on without a file's compiled code, because the file is certain to import nothing. */
  canWaitFor({ kind, file, source }: TransformJob): boolean {
    const { options, modules } = this.#run;
    return (
      kind === 'style' &&
      !/@import/i.test(source) &&
      modules.markup.isPlain({ kind, file, source }) &&
      !options.compilerOptions.customProperties &&
      modules.transformer.allowed.has('hidden bodies', { kind, file })
    );
  }

  /** Gives Rollup an expression for the file's export now. The file is compiled while Rollup shakes the tree, when a core would be idle. */
  hideLater(job: TransformJob, origin?: Body['origin']): string {
    const { modules, report } = this.#run;
    const marker = this.#newMarker();
    const finish = async (): Promise<void> => {
      const { code, diagnostics } = await modules.transformer.transform(job, true);
      report.add(...diagnostics);
      if (code !== undefined && this.#hide(job, code, marker, origin) === undefined)
        throw new Error(`LWC compiled ${job.filename} to an unknown shape`);
    };
    const late = finish();
    late.catch(() => {});
    this.#late.set(marker, late);
    return `/*#__PURE__*/${marker}()`;
  }

  /** Waits until the bodies that belong in `code` are there, or else all of them. */
  async compiled(code?: string): Promise<void> {
    const markers = code === undefined ? this.#late.keys() : (code.match(BODY_MARKER) ?? []);
    await Promise.allSettled(Array.from(markers, (marker) => this.#late.get(marker)));
  }

  reveal(code: string): string {
    return withBodies(code, this.#all);
  }

  /** The bodies that are still to go into a chunk that the bundler has made. */
  async take(fileName: string, skeleton: MappedCode): Promise<Bodies | undefined> {
    await this.#settle();
    if (this.#usesHook) return undefined;
    this.skeletons.set(fileName, skeleton);
    return this.#all;
  }

  /** It comes first, so that every other plugin renders the real code. */
  plugin(): Plugin {
    const renderChunk: Plugin['renderChunk'] = {
      order: 'pre',
      handler: async (code, chunk, { sourcemap }) => {
        await this.#settle();
        await this.revealModules(chunk);
        const whole = this.reveal(code);
        return whole === code
          ? null
          : { code: whole, map: sourcemap ? mapToSkeleton(code, this.modules) : null };
      },
    };
    return {
      name: 'quayside:hidden-bodies',
      ...(this.#usesHook && { renderChunk }),
      // A run that fails before rendering still reports every broken stylesheet.
      closeBundle: async () => void (await this.#settle().catch(() => {})),
    };
  }

  /** Gives a chunk's modules their real code and size, if a plugin may look. It is done in place, as plugins change chunks. */
  async revealModules(chunk: Pick<RenderedChunk, 'modules'>): Promise<void> {
    if (!this.#isMeasured) return;
    await this.#settle();
    const { modules } = chunk;
    if (this.#measured.has(modules)) return;
    this.#measured.add(modules);
    for (const [id, module] of Object.entries(modules)) {
      const skeleton = this.#run.notes.isMarkup(id) ? module.code : null;
      const code = skeleton && this.reveal(skeleton);
      if (code) modules[id] = { ...module, code, renderedLength: code.length };
    }
  }
}

/** Nothing, if the body cannot be hidden, or if lowering it takes a helper or fails. It is then an ordinary module. */
export function hideAndLower(
  compiled: string,
  job: Pick<TransformJob, 'kind' | 'source'>,
  marker: string,
  target: Target | undefined,
): HiddenBody | undefined {
  const hidden = hideBody(compiled, job, marker);
  const body = hidden && target ? lowerExpression(hidden.body, target) : hidden?.body;
  return hidden && body !== undefined ? { ...hidden, body } : undefined;
}
