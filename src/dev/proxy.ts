import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import { pipeline } from 'node:stream';
import { sendText } from './respond.ts';

/** Passes a request on if its path lies under one of the prefixes, and says whether it did. The longest prefix wins. */
export function proxy(
  targets: Readonly<Record<string, string>>,
  request: IncomingMessage,
  url: URL,
  response: ServerResponse,
): boolean {
  const [prefix] = Object.keys(targets)
    .filter((each) => `${url.pathname}/`.startsWith(each.replace(/\/?$/, '/')))
    .toSorted((a, b) => b.length - a.length);
  if (prefix === undefined) return false;

  const target = new URL(targets[prefix] ?? '');
  const options = {
    method: request.method,
    path: target.pathname.replace(/\/$/, '') + url.pathname + url.search,
    headers: { ...request.headers, host: target.host },
  };
  const outgoing = (target.protocol === 'https:' ? https : http).request(target, options, (answer) => {
    pipeline(answer, response.writeHead(answer.statusCode ?? 502, answer.headers), () => {});
  });
  outgoing.on('error', (error) =>
    response.headersSent
      ? response.destroy()
      : sendText(response, 502, `Cannot reach ${target.origin}: ${error.message}`),
  );
  response.on('close', () => outgoing.destroy());
  request.pipe(outgoing);
  return true;
}
