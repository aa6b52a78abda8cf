import http, { type ClientRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import { type Duplex, pipeline } from 'node:stream';
import { sendText } from './respond.ts';
import { isTaken, refuse, writeHead } from './upgrades.ts';

/** Where a request goes, if its path lies under one of the prefixes. The longest prefix wins. */
export function proxyTarget(targets: Readonly<Record<string, string>>, url: URL): URL | undefined {
  const [prefix] = Object.keys(targets)
    .filter((each) => `${url.pathname}/`.startsWith(each.replace(/\/?$/, '/')))
    .toSorted((a, b) => b.length - a.length);
  if (prefix === undefined) return undefined;
  const target = new URL(targets[prefix] ?? '');
  target.pathname = target.pathname.replace(/\/$/, '') + url.pathname;
  target.search = url.search;
  return target;
}

export function proxyRequest(target: URL, request: IncomingMessage, response: ServerResponse): void {
  const outgoing = forward(target, request).on('response', (answer) => {
    pipeline(answer, response.writeHead(answer.statusCode ?? 502, answer.headers), () => {});
  });
  outgoing.on('error', (error) =>
    response.headersSent ? response.destroy() : sendText(response, 502, unreachable(target, error)),
  );
  response.on('close', () => outgoing.destroy());
  request.pipe(outgoing);
}

/** The two ends make the handshake with each other, so subprotocols, compression and close codes pass unchanged. */
export function proxyWebSocket(target: URL, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const outgoing = forward(target, request);
  const leave = (): void => void socket.destroy();
  socket.once('end', leave).once('close', () => outgoing.destroy());
  // Another listener of the server may have taken the connection while the target was being asked.
  const mayAnswer = (): boolean => !isTaken(socket.off('end', leave));

  outgoing.on('upgrade', (answer, upstream, upstreamHead) => {
    upstream.on('error', () => upstream.destroy());
    if (!mayAnswer()) return void upstream.destroy();
    writeHead(socket, 101, answer.rawHeaders);
    upstream.setNoDelay();
    relay(upstream, upstreamHead, socket);
    relay(socket, head, upstream);
  });
  outgoing.on('response', (answer) => {
    if (!mayAnswer()) return void outgoing.destroy();
    // Node has undone any chunking, so the end of the connection marks the end of the body.
    const { 'transfer-encoding': _chunked, ...headers } = answer.headers;
    const pairs = Object.entries({ ...headers, connection: 'close' }).flatMap(([name, values]) =>
      [values ?? []].flat().flatMap((value) => [name, value]),
    );
    writeHead(socket, answer.statusCode ?? 502, pairs);
    outgoing.off('error', fail).on('error', leave);
    pipeline(answer, socket, leave);
  });
  const fail = (error: Error): void => {
    if (mayAnswer()) refuse(socket, 502, unreachable(target, error));
  };
  outgoing.on('error', fail).end();
}

function forward(target: URL, { method, headers }: IncomingMessage): ClientRequest {
  const client = target.protocol === 'https:' ? https : http;
  return client.request(target, { method, headers: { ...headers, host: target.host } });
}

/** When one side closes, the other first gets what is still on its way. */
function relay(from: Duplex, head: Buffer, to: Duplex): void {
  to.write(head);
  from.on('close', () => to.end(() => to.destroy())).pipe(to);
}

function unreachable(target: URL, error: Error): string {
  return `Cannot reach ${target.origin}: ${error.message}`;
}
