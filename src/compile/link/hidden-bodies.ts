import { randomBytes } from 'node:crypto';
import path from 'node:path';
import type { Plugin } from 'rollup';
import { hideBody } from '../../lwc/shortcuts/hidden-body.ts';
import type { TransformJob } from '../../lwc/transform/job.ts';
import type { Run } from './run.ts';
import type { CompileOptions } from '../options.ts';
import { implicitStylesOf } from '../../lwc/shortcuts/implicit-styles.ts';
import { type OutsideReach, transformsLate } from './hooks.ts';

const BODY_MARKER = /__body_[\da-f]{12}_\d+/g;

type Hiding = Pick<Run, 'options' | 'modules' | 'report'>;

/** A template or stylesheet whose body Rollup has not seen. */
export interface HiddenModule {
  job: TransformJob;
  /** All that Rollup did see, with `marker` in the place of the body. */
  stub: string;
  marker: string;
  body: string;
}

/**
 * Keeps the bodies of templates and stylesheets from Rollup. They are most of an application's code, and there
 * is nothing in them to drop, so Rollup sees only their imports and each body goes in after rendering.
 */
export class HiddenBodies {
  readonly modules = new Map<string, HiddenModule>();
  /** Each chunk as Rollup rendered it, by its file name. */
  readonly skeletons = new Map<string, string>();
  // No source can hold this by chance, and it never reaches the output.
  readonly #prefix = `__body_${randomBytes(6).toString('hex')}_`;
  readonly #run: Hiding;
  readonly #late = new Map<string, Promise<void>>();
  #markers = 0;

  constructor(run: Hiding) {
    this.#run = run;
  }

  /** Why the bodies cannot be hidden, in words for the user. Nothing, if they can. */
  static whyNot(
    { sourcemap, target, compilerOptions }: CompileOptions,
    plugins: Plugin[],
  ): string | undefined {
    if (sourcemap) return 'they need source maps';
    if (target) return 'they are lowered for a target';
    if (compilerOptions.targetSSR) return 'the templates are compiled for a server';
    if (compilerOptions.experimentalComplexExpressions)
      return 'with experimentalComplexExpressions, a template may hold any JavaScript';
    const late = plugins.find(transformsLate);
    return late && `the plugin "${late.name}" transforms compiled code`;
  }

  /**
   * The code that Rollup is to see. A template's own stylesheet that imports nothing need not be a module, and
   * goes into it. That is a third of most projects' modules.
   */
  hideWithStyles(job: TransformJob, compiled: string, outside: OutsideReach): string {
    const { modules, report } = this.#run;
    return implicitStylesOf(compiled).reduce(
      (code, { statement, binding, specifier }) => {
        const id = path.join(path.dirname(job.file), specifier);
        const isOwn = !outside.resolves(specifier) && !outside.loadsOrTransforms(id);
        const source = isOwn ? modules.sources.sourceOf(id) : undefined;
        const style = source === undefined ? undefined : modules.lwc.jobFor({ id, code: source }, report);
        return style && this.canWaitFor(style)
          ? code.replace(statement.trim(), () => `const ${binding} = ${this.hideLater(style)};`)
          : code;
      },
      this.#hide(job, compiled),
    );
  }

  #hide(job: TransformJob, code: string, marker = `${this.#prefix}${this.#markers++}`): string {
    const hidden = hideBody(code, job, marker);
    if (hidden) this.modules.set(marker, { job, marker, stub: hidden.stub, body: hidden.body });
    return hidden?.stub ?? code;
  }

  /** Whether Rollup can go on without a file's compiled code, because the file is certain to import nothing. */
  canWaitFor({ kind, file, source }: TransformJob): boolean {
    const { options, modules } = this.#run;
    return (
      kind === 'style' &&
      !/@import/i.test(source) &&
      !options.compilerOptions.customProperties &&
      modules.transformer.allowed.has('hidden bodies', { kind, file })
    );
  }

  /** Gives Rollup an expression for the file's export now. The file is compiled while Rollup shakes the tree, when a core would be idle. */
  hideLater(job: TransformJob): string {
    const { modules, report } = this.#run;
    const marker = `${this.#prefix}${this.#markers++}`;
    const finish = async (): Promise<void> => {
      const { code, diagnostics } = await modules.transformer.transform(job, true);
      report.add(...diagnostics);
      if (code !== undefined && this.#hide(job, code, marker) === code)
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
    return withBodies(code, this.modules);
  }

  /** It comes first, so that every other plugin renders the real code. */
  plugin(): Plugin {
    let settled: Promise<unknown> | undefined;
    const settle = (): Promise<unknown> =>
      (settled ??= Promise.all(this.#late.values()).then(() => this.#run.modules.rest()));
    return {
      name: 'quayside:hidden-bodies',
      renderChunk: {
        order: 'pre',
        handler: async (code, { fileName }) => {
          await settle();
          this.skeletons.set(fileName, code);
          return { code: withBodies(code, this.modules), map: null };
        },
      },
      // A run that fails before rendering still reports every broken stylesheet.
      closeBundle: async () => void (await settle().catch(() => {})),
    };
  }
}

export function withBodies(
  skeleton: string,
  modules: ReadonlyMap<string, Pick<HiddenModule, 'body'>>,
): string {
  return skeleton.replace(BODY_MARKER, (marker) => modules.get(marker)?.body ?? marker);
}
