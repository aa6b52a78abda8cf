// The type of a static resource. Salesforce takes it from the meta file, and a static host from the file's name.
import path from 'node:path';
import { lookup, mimes } from 'mrmime';
import { readBytes } from '../../src/files/disk.ts';
import type { FileTree } from '../../src/files/file-tree.ts';
import { childText, parseXml } from '../../src/text/xml.ts';

const ZIP = /^application\/(?:x-)?zip(?:-compressed)?$/;
/** Tools write these for any file, so they say less than a known extension does. */
const VAGUE = new Set(['application/octet-stream', 'text/plain']);

/** The `contentType` of a meta file, without parameters and in its usual spelling. */
export function contentTypeIn(meta: string, files: FileTree): string | undefined {
  const written = childText(parseXml(files.readText(meta), meta), 'contentType') ?? '';
  const type = written.replace(/;.*/s, '').trim().toLowerCase();
  if (ZIP.test(type)) return 'application/zip';
  return type.endsWith('javascript') ? 'text/javascript' : type || undefined;
}

/** Whether a host would serve this file or folder as that type. */
export function hasType(source: string, type: string, files: FileTree): boolean {
  if (files.probe(source) === 'folder') return ZIP.test(type);
  return lookup(path.extname(source)) === type;
}

/** The extension that a file needs to be served as that type. */
export function extensionFor(file: string, type: string | undefined): string {
  const own = path.extname(file).toLowerCase();
  if (type === undefined) return own;
  const ownType = lookup(own);
  const isNamed = own !== '' && own !== '.resource';
  if (ownType === type || (isNamed && VAGUE.has(type))) return own;
  // A script or an image that is declared as a zip by mistake is still of use as it is.
  if (isNamed && ZIP.test(type) && readBytes(file).toString('latin1', 0, 2) !== 'PK') return own;
  if (type === 'text/plain') return '.txt';
  if (type === 'text/javascript') return '.js';
  const extensions = Object.keys(mimes).filter((extension) => mimes[extension] === type);
  const extension = extensions.find((each) => type.includes(`/${each}`)) ?? extensions.at(-1);
  return extension === undefined ? own : `.${extension}`;
}
