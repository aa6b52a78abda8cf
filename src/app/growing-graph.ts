import type { ModuleInfo, ResolvedId } from 'rollup';
import { literalText, parseScript, visitAround } from '../syntax/parse.ts';

export interface Edges {
  imports: string[];
  dynamicImports: string[];
}

/** The modules that some heads lead to, as a bundler reports them. A plugin may load others, which do not count. */
export class GrowingGraph {
  readonly reached = new Map<string, Edges>();
  readonly #parsed = new Map<string, Edges & Pick<ModuleInfo, 'code'>>();
  readonly #awaited = new Set<string>();

  get isComplete(): boolean {
    return this.#awaited.size === 0;
  }

  reach(head: string): void {
    const pending = [head];
    for (const id of pending) {
      const edges = this.#parsed.get(id);
      if (!edges) this.#awaited.add(id);
      if (!edges || this.reached.has(id)) continue;
      this.reached.set(id, edges);
      for (const imported of [...edges.imports, ...edges.dynamicImports]) pending.push(imported);
    }
  }

  /** Gives whether the graph was waiting for this module. */
  add({ id, code, importedIdResolutions, dynamicallyImportedIdResolutions }: ModuleInfo): boolean {
    const bundled = (all: readonly ResolvedId[]): string[] =>
      all.flatMap((each) => (each.external ? [] : each.id));
    this.#parsed.set(id, {
      code,
      imports: bundled(importedIdResolutions),
      dynamicImports: bundled(dynamicallyImportedIdResolutions),
    });
    const wasAwaited = this.#awaited.delete(id);
    if (wasAwaited) this.reach(id);
    return wasAwaited;
  }

  hasComputedImport(): boolean {
    return [...this.reached.keys()].some((id) => importsByComputing(this.#parsed.get(id)?.code ?? ''));
  }
}

function importsByComputing(code: string): boolean {
  if (!/\bimport\s*[(/]/.test(code)) return false;
  const { program, module } = parseScript(code);
  let found = false;
  visitAround(
    program,
    module.dynamicImports.map(({ start }) => start),
    (node) => (found ||= node.type === 'ImportExpression' && literalText(node.source) === undefined),
  );
  return found;
}
