import { isUtf8 } from 'node:buffer';
import { crc32, inflateRawSync } from 'node:zlib';
import type { Entry } from 'yauzl';
import { invalidResource } from '../../src/diagnostics/app-messages.ts';
import { DiagnosticError, messageOf } from '../../src/diagnostics/diagnostic.ts';
import { placed } from '../../src/diagnostics/place.ts';
import { MOST } from '../../src/text/limits.ts';
import { isClutter } from '../../src/files/walk.ts';

const UTF8_FLAG = 0x800;
const STORED = 0;
const END_RECORD = { signature: 'PK\x05\x06', size: 22 };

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
    const zip = await fromBufferPromise(withoutTrailer(bytes), { decodeStrings: false });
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
      if (!entry.canDecodeFileData())
        refuse(`its entry "${name}" is encrypted, or packed by an unknown method`);
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      const packed = bytes.subarray(fileDataStart, fileDataStart + entry.compressedSize);
      // It stops as soon as there are more bytes than the index has promised.
      const content =
        entry.compressionMethod === STORED || packed.length === 0
          ? packed
          : inflateRawSync(packed, { maxOutputLength: entry.uncompressedSize + 1 });
      if (content.length !== entry.uncompressedSize || crc32(content) !== entry.crc32)
        refuse(`its entry "${name}" is damaged`);
      if (files.get(name)?.equals(content) === false) refuse(`it has two different entries "${name}"`);
      files.set(name, content);
    }
    return files;
  } catch (error) {
    if (error instanceof DiagnosticError) throw error;
    return refuse(messageOf(error));
  }
}

/** Other tools pass over bytes after the end of a zip, such as a line break that a transfer has added. */
function withoutTrailer(bytes: Buffer): Buffer {
  const start = bytes.lastIndexOf(END_RECORD.signature, -END_RECORD.size, 'latin1');
  if (start === -1) return bytes;
  // The record ends in the length of the zip's comment.
  const end = start + END_RECORD.size;
  return bytes.subarray(0, end + bytes.readUInt16LE(end - 2));
}
