import type { Config } from '../container/config/config-types.ts';
import type { DevServer, ServeOptions } from './server-types.ts';

/** Serves an application from its sources, with hot updates. It rejects if the config is wrong or the port is taken. */
export async function serve(config: Config = {}, options: ServeOptions = {}): Promise<DevServer> {
  // A program that only compiles should not pay for loading a server.
  return (await import('./start-server.ts')).startServer(config, options);
}
