import { type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';

/** Takes over the connection of a WebSocket request. */
export type Upgrade = (socket: Duplex, head: Buffer) => void;

/** Hears the WebSocket requests of each server that the dev server runs in, and leaves alone those that are not its own. */
export class Upgrades {
  readonly #route: (request: IncomingMessage) => Upgrade | undefined;
  readonly #listeners = new Map<Server, (request: IncomingMessage, socket: Duplex, head: Buffer) => void>();
  readonly #sockets = new Set<Duplex>();
  #isClosed = false;

  constructor(route: (request: IncomingMessage) => Upgrade | undefined) {
    this.#route = route;
  }

  attachTo(server: Server): void {
    if (this.#isClosed || this.#listeners.has(server)) return;
    const answer = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
      if (isTaken(socket)) return;
      const upgrade = this.#route(request);
      if (upgrade) upgrade(this.#kept(socket), head);
      // With no other listener, nobody would ever answer.
      else if (server.listenerCount('upgrade') === 1)
        refuse(this.#kept(socket), 403, 'No WebSocket is served here.');
    };
    // The server's own listeners go first, wherever they are in the list.
    const listener = (...event: Parameters<typeof answer>): void => process.nextTick(answer, ...event);
    this.#listeners.set(server, listener);
    server.on('upgrade', listener);
  }

  /**
   * Attaches to the server of a request, so that a user mounts only the handler. Until then Node passes a WebSocket
   * request to the handler like any other. This takes such a request over, and says whether it did.
   */
  takes(request: IncomingMessage, response: ServerResponse): boolean {
    const { socket } = request;
    const { server } = socket as { server?: Server };
    if (server) this.attachTo(server);
    const upgrade = isWebSocket(request) && !this.#isClosed ? this.#route(request) : undefined;
    if (!upgrade) return false;
    response.detachSocket(socket);
    // Node's listener would parse the frames as HTTP.
    socket.removeAllListeners('data').setTimeout(0);
    upgrade(this.#kept(socket), Buffer.alloc(0));
    return true;
  }

  close(): void {
    this.#isClosed = true;
    for (const [server, listener] of this.#listeners) server.off('upgrade', listener);
    for (const socket of this.#sockets) socket.destroy();
  }

  #kept(socket: Duplex): Duplex {
    this.#sockets.add(socket);
    return socket.on('error', () => socket.destroy()).on('close', () => this.#sockets.delete(socket));
  }
}

export function isWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';
}

/** Whether another listener of the server has accepted or refused this connection. */
export function isTaken(socket: Duplex): boolean {
  return !socket.writable || socket.listenerCount('data') > 0;
}

export function refuse(socket: Duplex, status: number, text: string): void {
  const headers = ['Connection', 'close', 'Content-Type', 'text/plain; charset=utf-8'];
  writeHead(socket, status, headers);
  socket.end(`${text}\n`, () => socket.destroy());
}

/** `headers` holds names and values in turn, as Node's `rawHeaders` does. */
export function writeHead(socket: Duplex, status: number, headers: string[]): void {
  const lines = headers.map((text, index) => (index % 2 === 0 ? `${text}: ` : `${text}\r\n`));
  socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\n${lines.join('')}\r\n`, 'latin1');
}
