import type { Made } from '../live-files.ts';

/** One of the project's own modules, with URLs for its imports. */
export interface Served extends Made {
  /** The ids of the modules that it imports statically. */
  needs: string[];
  /** For a script: its import of its template, which can make way for the template itself. */
  slot?: { id: string; local: string; start: number; end: number } | undefined;
  /** For a template or stylesheet: its form for going into the module that imports it. */
  foldable?: Foldable | undefined;
}

export interface Foldable {
  /** A function from the arguments to the module's value. */
  body: string;
  arguments: { id: string | undefined; url: string; imported: string; isLazy: boolean }[];
  /** The text around the value that registers it for hot updates. */
  registration: [before: string, after: string];
}
