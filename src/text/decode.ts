import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { unreadableFile } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** The text of a file: in the encoding that a byte-order mark or an XML declaration gives, else UTF-8. Invalid bytes are refused. */
export function decodeText(bytes: Uint8Array, filename: string): string {
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes, filename) ?? 'utf-8';
  let text: string;
  try {
    const decoder = encoding === 'utf-8' ? UTF8 : new TextDecoder(encoding, { fatal: true });
    // Some releases of Node decode windows-1252 as Latin-1, which loses "€" and curly quotes. Decoding as a stream
    // avoids that.
    text = encoding === 'windows-1252' ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const problem = unreadableFile(`it is not valid ${encoding.toUpperCase()}`, 'Save it as UTF-8.');
    throw new DiagnosticError(placed(problem, filename, lossy, lossy.indexOf('\uFFFD')));
  }
  if (text.slice(0, 2).includes('\0')) {
    const problem = unreadableFile('it is binary, or UTF-16 with no byte-order mark', 'Save it as UTF-8.');
    throw new DiagnosticError(placed(problem, filename));
  }
  return text;
}

function markedEncoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array, filename: string): string | undefined {
  if (!filename.endsWith('.xml')) return undefined;
  const label = /^<\?xml[^>]*\sencoding\s*=\s*['"]([\w.:-]+)/.exec(
    String.fromCharCode(...bytes.subarray(0, 200)),
  )?.[1];
  // The declaration was readable as single bytes, so the file is not UTF-16, even if it says so.
  if (label === undefined || /^utf-?16/i.test(label)) return undefined;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new DiagnosticError(
      placed(unreadableFile(`its encoding "${label}" is unknown`, 'Save it as UTF-8.'), filename),
    );
  }
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith('\uFEFF') ? text.slice(1) : text;
}
