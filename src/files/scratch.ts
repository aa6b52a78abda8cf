import fs from 'node:fs';

const FEWEST_BYTES = 4_000_000;

let kept: WeakRef<Buffer> | undefined;

/**
 * Reads a file into memory that the next call uses again, since fresh memory costs more than the reading. `use` must
 * not keep the bytes, nor read another file this way.
 */
export function withFileBytes<Result>(file: string, use: (bytes: Buffer) => Result): Result {
  const descriptor = fs.openSync(file, 'r');
  try {
    const { size } = fs.fstatSync(descriptor);
    let scratch = kept?.deref();
    if (!scratch || scratch.length < size) {
      // The system gives a page only when it is first written to.
      scratch = Buffer.allocUnsafeSlow(Math.max(size, FEWEST_BYTES));
      kept = new WeakRef(scratch);
    }
    let done = 0;
    for (let got = 1; got > 0 && done < size; done += got)
      got = fs.readSync(descriptor, scratch, done, size - done, done);
    return use(scratch.subarray(0, done));
  } finally {
    fs.closeSync(descriptor);
  }
}
