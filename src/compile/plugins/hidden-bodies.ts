import { randomBytes } from 'node:crypto';
import type { Plugin } from 'rollup';
import { CHECKED_VERSIONS } from '../../lwc/checked-versions.ts';
import { hideBody } from '../../lwc/transform/hidden-body.ts';
import type { TransformJob } from '../../lwc/transform/job.ts';
import type { Compilation } from '../compilation.ts';
import type { CompileOptions } from '../options.ts';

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
  readonly #compilation: Compilation;
  readonly #late: Promise<void>[] = [];
  #markers = 0;

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
  }

  /** Not when a later step has to map, lower or transform the bodies, or when they hold the author's own code. */
  static arePossible({ sourcemap, target, compilerOptions }: CompileOptions, outside: Plugin[]): boolean {
    const runsLate = ({ transform }: Plugin): boolean =>
      typeof transform === 'object' && transform.order === 'post';
    return (
      !sourcemap &&
      !target &&
      !compilerOptions.targetSSR &&
      !compilerOptions.experimentalComplexExpressions &&
      !outside.some(runsLate)
    );
  }

  /** The code that Rollup is to see. */
  hide(job: TransformJob, code: string, marker = `${this.#prefix}${this.#markers++}`): string {
    const hidden = hideBody(code, job, marker);
    if (hidden) this.modules.set(marker, { job, marker, ...hidden });
    return hidden?.stub ?? code;
  }

  /** Whether Rollup can go on without a file's compiled code, because the file is certain to import nothing. */
  canWaitFor({ kind, source }: TransformJob): boolean {
    const { options, toolchain } = this.#compilation;
    return (
      kind === 'style' &&
      !/@import/i.test(source) &&
      !options.compilerOptions.customProperties &&
      CHECKED_VERSIONS.has(toolchain.version)
    );
  }

  /** Gives Rollup an expression for the file's export now. The file is compiled while Rollup shakes the tree, when a core would be idle. */
  hideLater(job: TransformJob): string {
    const { transformer, report } = this.#compilation;
    const marker = `${this.#prefix}${this.#markers++}`;
    const finish = async (): Promise<void> => {
      const { code, diagnostics } = await transformer.transform(job, true);
      report.add(...diagnostics);
      if (code !== undefined && this.hide(job, code, marker) === code)
        throw new Error(`LWC compiled ${job.filename} to an unknown shape`);
    };
    const late = finish();
    late.catch(() => {});
    this.#late.push(late);
    return `/*#__PURE__*/${marker}()`;
  }

  /** It comes first, so that every other plugin renders the real code. */
  plugin(): Plugin {
    let settled: Promise<unknown> | undefined;
    const settle = (): Promise<unknown> =>
      (settled ??= Promise.all(this.#late).then(() => this.#compilation.transformer.close()));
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
  return skeleton.replace(/__body_[\da-f]{12}_\d+/g, (marker) => modules.get(marker)?.body ?? marker);
}
