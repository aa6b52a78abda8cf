import path from 'node:path';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { brokenBrowserEntry } from '../../diagnostics/package-messages.ts';
import { placed } from '../../diagnostics/place.ts';
import type { FileTree } from '../../files/file-tree.ts';
import { isPathSpecifier } from '../../lwc/resolve/candidates.ts';
import { offsetOfValue } from '../../text/json.ts';
import { BrowserMaps, type Replacement } from './browser-maps.ts';

type NodeRules<Answer> = (specifier: string, importer: string | undefined) => Promise<Answer | undefined>;

/** Follows the entries of `browser` fields around Node's own rules, until they lead to a file. */
export class BrowserResolver {
  readonly #files: FileTree;
  readonly #maps: BrowserMaps;
  readonly #baseDir: string;

  constructor(files: FileTree, baseDir: string) {
    this.#files = files;
    this.#maps = new BrowserMaps(files, baseDir);
    this.#baseDir = baseDir;
  }

  /** False, if the module is switched off. `trail` holds the entries that have led to this specifier. */
  async resolve<Answer extends { id: string }>(
    specifier: string,
    importer: string | undefined,
    byNode: NodeRules<Answer>,
    trail: Replacement[] = [],
  ): Promise<Answer | false | undefined> {
    const folder = importer && path.isAbsolute(importer) ? path.dirname(importer) : this.#baseDir;
    const [bare = '', query = ''] = specifier.split(/(\?.*)/s);
    let entry = this.#maps.forSpecifier(bare, folder, trail.at(-1));
    if (!entry) {
      const answer = await byNode(specifier, importer);
      entry = answer && this.#maps.forFile(answer.id.slice(0, answer.id.length - query.length), trail.at(-1));
      if (!entry) return answer;
    }

    const { manifest, target } = entry;
    if (target === false) return false;
    if (trail.includes(entry)) throw this.#fault(entry, 'leads back to it');
    // With no `./`, a target is a package if there is one, and else a file.
    for (const spelling of isPathSpecifier(target) ? [target] : [target, `./${target}`]) {
      const answer = await this.resolve(spelling + query, manifest, byNode, [...trail, entry]);
      if (answer !== undefined) return answer;
    }
    throw this.#fault(entry, 'cannot be found');
  }

  #fault({ manifest, key, target }: Replacement, reason: string): DiagnosticError {
    const source = this.#files.readText(manifest);
    const problem = brokenBrowserEntry(key, String(target), reason);
    return new DiagnosticError(placed(problem, manifest, source, offsetOfValue(source, ['browser', key])));
  }
}
