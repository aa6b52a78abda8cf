import { Readable, Transform } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import * as v from 'valibot';
import { checkOptions } from '../../diagnostics/check-options.ts';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { invalidOption } from '../../diagnostics/messages.ts';
import { decodeText } from '../../text/decode.ts';
import { elementsOf, isPolicyMeta, parseHtml } from '../../html/document.ts';
import { type Algorithm, cspHash, inlineHashes } from '../../html/inline-hashes.ts';
import { splice } from '../../html/markup.ts';

export type { Algorithm };

export interface HashList {
  elements: string[];
  attributes: string[];
  readonly all: string[];
}

export interface Hashes {
  script: HashList;
  style: HashList;
}

export interface HashstreamOptions {
  /** With `replace`, it is given the file's text too, and returns the new text. */
  callback: (path: string, hashes: Hashes, contents?: string) => string | void | Promise<string | void>;
  replace?: boolean;
  algo?: Algorithm;
}

/** A Vinyl file, or anything like one. */
interface StreamedFile {
  path: string;
  contents?: Uint8Array | string | AsyncIterable<Uint8Array> | null;
}

const algoSchema = v.optional(v.picklist(['sha256', 'sha384', 'sha512']), 'sha256');
const htmlSchema = v.object({ html: v.string(), algo: algoSchema });
const textSchema = v.object({ input: v.string(), algo: algoSchema });
const streamSchema = v.object({
  callback: v.function(),
  replace: v.optional(v.boolean(), false),
  algo: algoSchema,
});

/** The hash of a text as a policy writes it, quotes included. */
export function createCspHash(input: string, algo?: Algorithm): string {
  return cspHash(input, checkOptions(textSchema, { input, algo }).options.algo);
}

/** The hashes that a browser works out for a page's inline scripts and styles. */
export function hashHtml(html: string, algo?: Algorithm): Hashes {
  const { options } = checkOptions(htmlSchema, { html, algo });
  const { script, style } = inlineHashes(elementsOf(parseHtml(html)), options.algo);
  const withAll = (lists: Omit<HashList, 'all'>): HashList => ({
    ...lists,
    get all() {
      return [...this.elements, ...this.attributes];
    },
  });
  return { script: withAll(script), style: withAll(style) };
}

/** A stream of files that hands the hashes of each to `callback`. */
export function hashstream(options: HashstreamOptions): Transform {
  const { replace, algo } = checkOptions(streamSchema, options ?? {}).options;
  return editFiles(async (html, path) => {
    if (!replace) return void (await options.callback(path, hashHtml(html, algo)));
    const result = await options.callback(path, hashHtml(html, algo), html);
    if (typeof result === 'string') return result;
    throw new DiagnosticError({
      ...invalidOption('callback', 'with `replace`, it must return the new text'),
      filename: path,
    });
  });
}

export default hashstream;

/** A stream of files that empties each `<meta>` policy. */
export function removeCspMeta(): Transform {
  return editFiles(async (html) => {
    const policies = elementsOf(parseHtml(html)).filter(isPolicyMeta);
    const places = policies.flatMap(({ sourceCodeLocation }) => sourceCodeLocation?.attrs?.['content'] ?? []);
    return splice(
      html,
      places.map(({ startOffset, endOffset }) => ({
        start: startOffset,
        end: endOffset,
        text: 'content=""',
      })),
    );
  });
}

/** If the edit returns the same text, or nothing, the file keeps its original bytes. */
function editFiles(edit: (text: string, path: string) => Promise<string | undefined>): Transform {
  async function editOne(file: StreamedFile): Promise<StreamedFile> {
    const { contents } = file;
    if (contents === null || contents === undefined) return file;
    const isWhole = typeof contents === 'string' || contents instanceof Uint8Array;
    const bytes = isWhole ? Buffer.from(contents) : await buffer(contents);
    const text = decodeText(bytes, file.path);
    const edited = (await edit(text, file.path)) ?? text;
    // Keep a byte-order mark: browsers trust it over `<meta charset>`, so dropping it could change the encoding.
    const result =
      edited === text
        ? bytes
        : Buffer.from(bytes[0] !== undefined && bytes[0] >= 0xef ? `\uFEFF${edited}` : edited);
    if (!isWhole || edited !== text) file.contents = isWhole ? result : Readable.from([result]);
    return file;
  }
  return new Transform({
    objectMode: true,
    transform: (file: StreamedFile, _, done) => void editOne(file).then((result) => done(null, result), done),
  });
}
