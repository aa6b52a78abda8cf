import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { unreadableFile } from '../diagnostics/messages.ts';
import { placed } from '../diagnostics/place.ts';

/** The text of a file: UTF-16 where a byte-order mark says so, else UTF-8. Invalid bytes are refused. */
export function decodeText(bytes: Uint8Array, filename: string): string {
  const encoding = markedEncoding(bytes) ?? 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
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

export function withoutByteOrderMark(text: string): string {
  return text.startsWith('\uFEFF') ? text.slice(1) : text;
}
