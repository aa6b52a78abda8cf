import type { Config } from '../container/config/config-types.ts';
import { isError, messageOf } from '../diagnostics/diagnostic.ts';
import { formatDiagnostic } from '../diagnostics/format.ts';
import { answer } from './answer.ts';
import { DevProject } from './dev-project.ts';
import { isOwnHost, listen, refuseHost } from './listen.ts';
import { proxy } from './proxy.ts';
import { sendText } from './respond.ts';
import type { DevServer, ServeOptions } from './server-types.ts';
import { UpdateSocket } from './update-socket.ts';

export async function startServer(
  config: Config,
  { host, listen: listens = true, onDiagnostics }: ServeOptions,
): Promise<DevServer> {
  const socket = new UpdateSocket(host);
  let told = '[]';
  const project = await DevProject.open(config, {
    onChange: (what) => socket.change(what),
    onDiagnostics(diagnostics) {
      if (told === (told = JSON.stringify(diagnostics))) return;
      socket.showErrors(
        diagnostics.filter(isError).map((each) => formatDiagnostic(each, config.projectDir ?? '')),
      );
      onDiagnostics?.(diagnostics);
    },
  });

  const handler: DevServer['handler'] = (
    request,
    response,
    next = () => sendText(response, 404, 'Not found.'),
  ) => {
    if (!isOwnHost(request.headers.host, host)) return refuseHost(response);
    socket.attachTo(request);
    // Express takes the path that a handler is mounted at out of `url`.
    const url = URL.parse(
      `http://localhost${(request as { originalUrl?: string }).originalUrl ?? request.url}`,
    );
    if (url && proxy(project.config.proxy, request, url, response)) return;
    if (!url || (request.method !== 'GET' && request.method !== 'HEAD')) return next();
    answer(project, socket.state, request, url, response).then(
      (isAnswered) => isAnswered || next(),
      (error: unknown) =>
        response.headersSent ? response.destroy() : sendText(response, 500, messageOf(error)),
    );
  };
  const { port, basePath } = project.config.server;
  const server = await (listens ? listen(handler, port, host) : undefined)?.catch(async (error: unknown) => {
    await project.close();
    throw error;
  });
  return {
    url: server && `${server.origin}${basePath}/`,
    handler,
    async close() {
      socket.close();
      await Promise.all([server?.close(), project.close()]);
    },
  };
}
