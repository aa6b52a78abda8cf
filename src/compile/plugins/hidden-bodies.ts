import { randomBytes } from 'node:crypto';
import type { Plugin } from 'rollup';
import { hideBody } from '../../lwc/transform/hidden-body.ts';
import type { CompileOptions } from '../options.ts';

/**
 * Keeps the bodies of templates and stylesheets from Rollup. They are most of an application's code, and there
 * is nothing in them to drop, so Rollup sees only their imports and each body goes in after rendering.
 */
export class HiddenBodies {
  // No source can hold this by chance, and it never reaches the output.
  readonly #prefix = `__body_${randomBytes(6).toString('hex')}_`;
  readonly #bodies: string[] = [];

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
  hide(code: string, kind: 'template' | 'style'): string {
    const hidden = hideBody(code, kind, `${this.#prefix}${this.#bodies.length}`);
    if (hidden) this.#bodies.push(hidden.body);
    return hidden?.stub ?? code;
  }

  /** It comes first, so that every other plugin renders the real code. */
  plugin(): Plugin {
    const markers = new RegExp(`${this.#prefix}(\\d+)`, 'g');
    return {
      name: 'quayside:hidden-bodies',
      renderChunk: {
        order: 'pre',
        handler: (code) => ({
          code: code.replace(markers, (marker, index: string) => this.#bodies[Number(index)] ?? marker),
          map: null,
        }),
      },
    };
  }
}
