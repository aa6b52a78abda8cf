import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import type { Entry } from 'yauzl';
import { invalidResource } from '../../src/diagnostics/app-messages.ts';
import { DiagnosticError, messageOf } from '../../src/diagnostics/diagnostic.ts';
import { placed } from '../../src/diagnostics/place.ts';
import { MOST } from '../../src/files/limits.ts';
import { isClutter } from '../../src/files/walk.ts';

const UTF8_FLAG = 0x800;

/** The files of a zip. The limits are checked against its index, before anything is unpacked. */
export async function unzip(bytes: Buffer, file: string): Promise<Map<string, Uint8Array>> {
  const { fromBufferPromise, getFileNameLowLevel } = (await import('yauzl')).default;
  const refuse = (reason: string, hint = 'Pack it again as a plain zip.'): never => {
    throw new DiagnosticError(placed(invalidResource(reason, hint), file));
  };
  // Many tools write names in UTF-8 without saying so.
  const nameOf = ({ fileNameRaw, extraFields }: Entry): string =>
    getFileNameLowLevel(isUtf8(fileNameRaw) ? UTF8_FLAG : 0, fileNameRaw, extraFields, false);
  try {
    const zip = await fromBufferPromise(bytes, { decodeStrings: false });
    const entries: [path: string, entry: Entry][] = [];
    let total = 0;
    for await (const entry of zip.eachEntry()) {
      if (zip.entryCount > MOST.zipEntries || (total += entry.uncompressedSize) > MOST.zipBytes)
        refuse(
          `it holds more than ${MOST.zipEntries} files or ${MOST.zipBytes / 1e6} MB`,
          'Split it, or serve it from elsewhere.',
        );
      const name = nameOf(entry);
      const steps = name.split('/').filter((step) => step !== '.');
      if (/^(?:\/|[a-z]:)/i.test(name) || steps.includes('..'))
        refuse(`its entry "${name}" leads out of it`, 'Pack it again, with relative paths.');
      if (!name.endsWith('/') && !steps.some(isClutter)) entries.push([steps.join('/'), entry]);
    }

    const files = new Map<string, Buffer>();
    for (const [name, entry] of entries) {
      // The stream fails as soon as it has more bytes than the index has promised.
      const content = await buffer(await zip.openReadStreamPromise(entry));
      if (crc32(content) !== entry.crc32) refuse(`its entry "${name}" is damaged`);
      if (files.get(name)?.equals(content) === false) refuse(`it has two different entries "${name}"`);
      files.set(name, content);
    }
    return files;
  } catch (error) {
    if (error instanceof DiagnosticError) throw error;
    return refuse(messageOf(error));
  }
}
