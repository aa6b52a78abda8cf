import fs from 'node:fs';
import path from 'node:path';

// Systems give up after about this many links, and so does a circle of them here.
const MOST_LINKS = 40;

/** Knows which other paths decide what a symbolic link leads to. */
export class Links {
  readonly #ways = new Map<string, string[]>();

  /** Looks at an entry anew, and gives the paths that must be watched for it. One that is no link has none. */
  follow(entry: string): string[] {
    const way = targetOf(entry) === undefined ? [] : wayOf(entry);
    if (way.length > 0) this.#ways.set(entry, way);
    else this.#ways.delete(entry);
    return way;
  }

  /** The links that lead through any of the paths that pass the test. */
  through(test: (step: string) => boolean): string[] {
    return [...this.#ways].filter(([, way]) => way.some(test)).map(([link]) => link);
  }
}

/** Each link on the way from a path to its file, those to folders too, and then the file or the first path that is missing. */
function wayOf(entry: string): string[] {
  const way: string[] = [];
  const ahead: string[] = [];
  let current = '';
  const turnTo = (target: string): void => {
    const { root } = path.parse(target);
    current = root || current;
    ahead.unshift(...target.slice(root.length).split(path.sep));
  };
  turnTo(entry);
  while (ahead.length > 0 && way.length < MOST_LINKS) {
    const next = path.join(current, ahead.shift() ?? '');
    const target = targetOf(next);
    if (target === undefined) {
      current = next;
      if (!fs.existsSync(next)) break;
    } else {
      way.push(next);
      turnTo(target);
    }
  }
  return [...way, current];
}

function targetOf(entry: string): string | undefined {
  try {
    // Asking first is quicker than the exception for each ordinary file.
    return fs.lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink()
      ? fs.readlinkSync(entry)
      : undefined;
  } catch {
    return undefined;
  }
}
