import http from 'node:http';
import net, { type AddressInfo } from 'node:net';
import { cannotListen } from '../diagnostics/app-messages.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { sendText } from './respond.ts';

export const WRONG_HOST = 'This host name is not allowed. Pass it as --host.';

export interface Listening {
  /** With no slash at its end. */
  origin: string;
  close: () => Promise<void>;
}

/** Starts a server, on loopback unless a host is given. `prepare` gets it before the first request. */
export async function listen(
  handler: http.RequestListener,
  port: number,
  host: string | undefined,
  prepare?: (server: http.Server) => void,
): Promise<Listening> {
  const server = http.createServer((request, response) => {
    if (isOwnHost(request.headers.host, host)) handler(request, response);
    else refuseHost(response);
  });
  prepare?.(server);
  await new Promise<void>((resolve, reject) => {
    server
      .once('error', (error) => reject(new DiagnosticError(cannotListen(error.message))))
      .listen(port, host ?? '127.0.0.1', resolve);
  });
  const name =
    host === undefined || host === '0.0.0.0' || host === '::'
      ? 'localhost'
      : net.isIPv6(host)
        ? `[${host}]`
        : host;
  return {
    origin: `http://${name}:${(server.address() as AddressInfo).port}`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

export function refuseHost(response: http.ServerResponse): void {
  sendText(response, 403, WRONG_HOST);
}

/** Another site can point its own name at this machine. It cannot do that with an address, or with `localhost`. */
export function isOwnHost(header: string | undefined, host: string | undefined): boolean {
  const name = (header ?? '')
    .replace(/:\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1')
    .toLowerCase();
  return (
    net.isIP(name) !== 0 ||
    name === 'localhost' ||
    name.endsWith('.localhost') ||
    name === host?.toLowerCase()
  );
}
