import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';

export interface ServeOptions {
  /** The address to listen on, and a name that the Host header may have. The default is loopback. */
  host?: string;
  /** False starts no server, for mounting `handler` in another. */
  listen?: boolean;
  /** Called with all the current diagnostics, whenever they change. */
  onDiagnostics?: (diagnostics: Diagnostic[]) => void;
}

export interface DevServer {
  /** Missing with `listen: false`. */
  url: string | undefined;
  /** What it does not serve goes to `next`, or else gets a 404. */
  handler: (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;
  close: () => Promise<void>;
}
