import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { WebSocketServer } from 'ws';
import type { Message } from './protocol.ts';
import { refuse, type Upgrade } from './upgrades.ts';

/** Tells open pages what has changed. */
export class UpdateSocket {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  readonly #id = randomUUID();
  #revision = 0;
  #errors: string[] = [];

  /** A page carries this, and so shows on connecting whether it has missed anything. */
  get state(): string {
    return `${this.#id}.${this.#revision}`;
  }

  /** Nothing, if the request is for another socket. Only a page of this server may connect. */
  upgradeFor(request: IncomingMessage, url: URL): Upgrade | undefined {
    if (!url.pathname.endsWith('/@quayside/socket')) return undefined;
    const { host, origin = '' } = request.headers;
    if (origin.replace(/^https?:\/\//, '') !== host)
      return (socket) => refuse(socket, 403, 'Only pages of this server may connect.');
    return (socket, head) =>
      this.#sockets.handleUpgrade(request, socket, head, (client) => {
        client.on('error', () => client.terminate());
        const isCurrent = url.searchParams.get('state') === this.state;
        if (!isCurrent || this.#errors.length > 0)
          this.#send(isCurrent ? { type: 'errors', errors: this.#errors } : { type: 'reload' }, [client]);
      });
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
    for (const client of this.#sockets.clients) client.terminate();
  }

  #send(message: Message, clients: Iterable<{ send: (text: string) => void }> = this.#sockets.clients): void {
    for (const client of clients) client.send(JSON.stringify(message));
  }
}
