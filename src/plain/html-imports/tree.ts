/** A style or a script. */
export interface Trait {
  contents: string;
  /** The URL of its own file, unless it is inline. */
  href?: string;
}

export interface ComponentTemplate extends Trait {
  id: string;
  /** The styles at its top level. They are not in `contents`, and are written before it. */
  styles: Trait[];
}

/** A `<dom-module>`. */
export interface ComponentModule {
  id: string;
  /** The main template, and the partials. */
  templates: ComponentTemplate[];
  /** The styles outside its templates, which apply to the whole document. */
  styles: Trait[];
  scripts: Trait[];
}

export interface ComponentFile {
  /** Its URL. */
  href: string;
  contents: string;
  imports: ComponentFile[];
  modules: ComponentModule[];
  /** Every style of the file that applies to the whole document, its modules' included, in source order. */
  styles: Trait[];
  scripts: Trait[];
}

export class ComponentTree {
  /** The files that the options name. */
  readonly imports: ComponentFile[] = [];

  /** Every file once, each after those that it imports. */
  get files(): ComponentFile[] {
    const ordered = new Set<ComponentFile>();
    const seen = new Set<ComponentFile>();
    // This does not recurse, because a long chain of imports would overflow the call stack.
    const pending = this.imports.toReversed();
    for (let file = pending.at(-1); file; file = pending.at(-1)) {
      if (seen.has(file)) ordered.add(pending.pop() ?? file);
      else pending.push(...file.imports.filter((other) => !seen.has(other)).toReversed());
      seen.add(file);
    }
    return [...ordered];
  }

  get modules(): ComponentModule[] {
    return this.files.flatMap(({ modules }) => modules);
  }
}
