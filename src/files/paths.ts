import path from 'node:path';

/** `folder` and every folder above it, nearest first. */
export function* upwardsFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (current === path.dirname(current)) return;
  }
}

/** The way from `folder` to `file`, spelled the same on every system. */
export function portablePath(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join('/');
}

export function withoutExtension(file: string): string {
  return file.slice(0, file.length - path.extname(file).length);
}
