import fs from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { lookup } from 'mrmime';
import { type Manifest, readManifest } from '../container/manifest.ts';
import { nothingBuilt } from '../diagnostics/app-messages.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { isInsidePath } from '../files/output-folder.ts';
import { listen, type Listening } from './listen.ts';

/** Serves a build as a static host would. It serves only what the manifest lists, and follows a rebuild. */
export async function preview(
  buildDir: string,
  port: number,
  host: string | undefined,
): Promise<Listening & { url: string }> {
  const first = readManifest(buildDir);
  if (!first) throw new DiagnosticError(nothingBuilt(buildDir));
  const server = await listen(
    (request, response) => answer(request, response, buildDir, readManifest(buildDir) ?? first),
    port,
    host,
  );
  return { ...server, url: `${server.origin}${first.basePath}/` };
}

function answer(
  request: IncomingMessage,
  response: ServerResponse,
  buildDir: string,
  manifest: Manifest,
): void {
  const refuse = (status: number, text: string): void =>
    void response.writeHead(status, { 'content-type': 'text/plain' }).end(`${text}\n`);
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return refuse(405, 'Only GET and HEAD are served.');
  const pathname = (request.url ?? '/').replace(/\?.*/s, '');
  const { basePath } = manifest;
  if (basePath && (pathname === '/' || pathname === basePath))
    return void response.writeHead(302, { location: `${basePath}/` }).end();

  const name = pathname.startsWith(`${basePath}/`) ? decode(pathname.slice(basePath.length + 1)) : undefined;
  const file =
    name === undefined
      ? undefined
      : findFile(name, manifest, request.headers.accept?.includes('text/html') ?? false);
  if (file === undefined) return refuse(404, 'Not found.');
  fs.readFile(path.join(buildDir, file), (error, content) => {
    if (error) return refuse(404, 'Not found.');
    const type = lookup(file) ?? 'application/octet-stream';
    response
      .writeHead(200, {
        'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
        'cache-control': 'no-cache',
      })
      .end(content);
  });
}

/** The file itself; or, for a client-side route, the page of the nearest folder above it. */
function findFile(name: string, { written }: Manifest, wantsPage: boolean): string | undefined {
  const steps = name.split('/').filter(Boolean);
  if (steps.some((step) => step.startsWith('.') && step !== '.well-known')) return undefined;
  const pageIn = (length: number): string => [...steps.slice(0, length), 'index.html'].join('/');
  const above = wantsPage ? steps.map((_, dropped) => pageIn(steps.length - dropped - 1)) : [];
  return [steps.join('/'), pageIn(steps.length), ...above].find(
    (candidate) => written.includes(candidate) && isInsidePath(candidate),
  );
}

function decode(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}
