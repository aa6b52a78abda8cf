import type { ServerResponse } from 'node:http';
import { lookup } from 'mrmime';
import { shortHash } from '../memo/hash.ts';

export function sendText(response: ServerResponse, status: number, text: string): void {
  response
    .writeHead(status, { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' })
    .end(`${text}\n`);
}

/** `name` gives the type. A browser that already has the content keeps it, with the code that it has compiled from it. */
export function sendFile(
  response: ServerResponse,
  name: string,
  content: string | Uint8Array,
  status = 200,
): void {
  const type = lookup(name) ?? 'application/octet-stream';
  const etag = `"${shortHash(content)}"`;
  const isKnown = status === 200 && response.req.headers['if-none-match'] === etag;
  response
    .writeHead(isKnown ? 304 : status, {
      'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
      'cache-control': 'no-cache',
      etag,
    })
    .end(isKnown ? undefined : content);
}

/** The steps of a URL's path under the base path. Nothing, if it lies outside, or if any step is hidden or could lead out. */
export function stepsOf(pathname: string, basePath: string): string[] | undefined {
  try {
    if (!pathname.startsWith(`${basePath}/`)) return undefined;
    const steps = pathname.slice(basePath.length).split('/').filter(Boolean).map(decodeURIComponent);
    return steps.some((step) => (step.startsWith('.') && step !== '.well-known') || /[\\/]/.test(step))
      ? undefined
      : steps;
  } catch {
    return undefined;
  }
}

/** Sends the site's root on to the base path with its query, and says whether it did. */
export function redirectToBase(
  pathname: string,
  query: string,
  basePath: string,
  response: ServerResponse,
): boolean {
  const isRoot = basePath !== '' && (pathname === '/' || pathname === basePath);
  if (isRoot) response.writeHead(302, { location: `${basePath}/${query}` }).end();
  return isRoot;
}
