import { randomUUID } from 'node:crypto';
import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { isOwnHost } from './listen.ts';
import type { Message } from './protocol.ts';

/** Tells open pages what has changed. */
export class UpdateSocket {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  readonly #servers = new Set<Server>();
  readonly #host: string | undefined;
  readonly #id = randomUUID();
  #revision = 0;
  #errors: string[] = [];

  constructor(host: string | undefined) {
    this.#host = host;
  }

  /** A page carries this, and so shows on connecting whether it has missed anything. */
  get state(): string {
    return `${this.#id}.${this.#revision}`;
  }

  /** A request leads to its server. So one handler is all that a user has to mount. */
  attachTo({ socket }: IncomingMessage): void {
    const { server } = socket as { server?: Server };
    if (server && !this.#servers.has(server)) this.#servers.add(server.on('upgrade', this.#upgrade));
  }

  change(what: 'reload' | string[]): void {
    const revision = ++this.#revision;
    this.#send(
      what === 'reload'
        ? { type: 'reload' }
        : { type: 'update', updates: what.map((url) => ({ url, revision })) },
    );
  }

  showErrors(errors: string[]): void {
    if (errors.join() !== this.#errors.join())
      this.#send({ type: 'errors', errors: (this.#errors = errors) });
  }

  close(): void {
    for (const server of this.#servers) server.off('upgrade', this.#upgrade);
    for (const client of this.#sockets.clients) client.terminate();
  }

  #send(message: Message, clients: Iterable<{ send: (text: string) => void }> = this.#sockets.clients): void {
    for (const client of clients) client.send(JSON.stringify(message));
  }

  readonly #upgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
    const [pathname = '', query] = (request.url ?? '').split('?');
    const { host, origin = '' } = request.headers;
    const isOurs = pathname.endsWith('/@quayside/socket');
    // Another listener may be waiting for it.
    if (!isOurs && [...this.#servers].some((server) => server.listenerCount('upgrade') > 1)) return;
    if (!isOurs || !isOwnHost(host, this.#host) || origin.replace(/^https?:\/\//, '') !== host) {
      socket.on('error', () => socket.destroy()).end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
      return;
    }
    this.#sockets.handleUpgrade(request, socket, head, (client) => {
      client.on('error', () => client.terminate());
      const isCurrent = new URLSearchParams(query).get('state') === this.state;
      if (!isCurrent || this.#errors.length > 0)
        this.#send(isCurrent ? { type: 'errors', errors: this.#errors } : { type: 'reload' }, [client]);
    });
  };
}
