import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { appShowing } from '../support/app.js';
import { serveProject } from '../support/dev.js';

async function originOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** It greets with the URL that it was asked for, and then echoes. */
async function startApi() {
  const server = http.createServer();
  const sockets = new WebSocketServer({
    server,
    handleProtocols: (offered) => [...offered].at(-1),
    verifyClient: ({ req }, done) => done(!req.url.includes('private'), 401, 'Sign in'),
  });
  sockets.on('connection', (peer, { url }) => peer.on('message', (data) => peer.send(data)).send(url));
  return { server, peers: sockets.clients, origin: await originOf(server) };
}

async function startProxy(isMounted) {
  const api = await startApi();
  const config = { server: { proxy: { '/api': `${api.origin}/v1` } } };
  const dev = await serveProject(appShowing('1'), config, { listen: !isMounted });
  const outer = http.createServer(dev.handler);
  return { api, dev, outer, origin: isMounted ? await originOf(outer) : new URL(dev.url).origin };
}

async function connect(url, ...rest) {
  const client = new WebSocket(url, ...rest);
  onTestFinished(() => client.terminate());
  const [greeting] = await once(client, 'message');
  return Object.assign(client, { greeting: String(greeting) });
}

async function refusalOf(url, options) {
  const [, response] = await once(new WebSocket(url, options), 'unexpected-response');
  return `${response.statusCode} ${await text(response)}`;
}

describe.each([
  ['its own server', false],
  ['another server', true],
])('as the first request to %s, a WebSocket', (_, isMounted) => {
  test('passes with its query, subprotocol, data and close code', async () => {
    const { api, origin } = await startProxy(isMounted);
    const client = await connect(`${origin}/api/feed?a=1`, ['old', 'new']);
    expect([client.greeting, client.protocol]).toEqual(['/v1/api/feed?a=1', 'new']);
    for (const sent of [Buffer.from('small'), Buffer.alloc(2_000_000, 'tide')]) {
      client.send(sent);
      expect(sent.equals((await once(client, 'message'))[0])).toBe(true);
    }
    client.close(4001);
    expect((await once([...api.peers][0], 'close'))[0]).toBe(4001);
  });

  test('closes with the target, with the client, and with the dev server', async () => {
    const { api, dev, origin } = await startProxy(isMounted);
    const endings = [
      [(_client, peer) => peer.close(4002), 4002],
      [(_client, peer) => peer.terminate(), 1006],
      [(client) => client.terminate(), 1006],
      [() => dev.close(), 1006],
    ];
    for (const [end, code] of endings) {
      const ends = [await connect(`${origin}/api`), ...api.peers];
      const closed = Promise.all(ends.map(async (each) => (await once(each, 'close'))[0]));
      await end(...ends);
      expect(await closed).toEqual([code, code]);
    }
  });

  test('is told why it cannot pass', async () => {
    const { api, origin } = await startProxy(isMounted);
    expect(await refusalOf(`${origin}/api/private`)).toBe('401 Sign in');
    expect(await refusalOf(`${origin}/api`, { headers: { host: 'elsewhere.test' } })).toMatch(
      /^403 .*--host/,
    );
    expect(await refusalOf(`${origin}/other`)).toMatch(/^403/);
    api.server.close();
    expect(await refusalOf(`${origin}/api`)).toContain(`502 Cannot reach ${api.origin}`);
  });
});

test("the other server's own sockets and the update socket go on working", async () => {
  const { dev, outer, origin } = await startProxy(true);
  const own = new WebSocketServer({ noServer: true });
  const accept = (request, socket, head) =>
    request.url.endsWith('/own') &&
    own.handleUpgrade(request, socket, head, (peer) =>
      peer.on('message', (data) => peer.send(data)).send('own'),
    );
  await fetch(`${origin}/nothing.txt`);
  outer.on('upgrade', accept);

  const clients = [await connect(`${origin}/own`), await connect(`${origin}/api/own`)];
  expect((await connect(`${origin}/api`)).greeting).toBe('/v1/api');
  expect((await connect(`${origin}/@quayside/socket`, { origin })).greeting).toBe('{"type":"reload"}');
  await dev.close();
  expect(outer.listeners('upgrade')).toEqual([accept]);
  for (const client of clients) {
    client.send('still here');
    expect([client.greeting, String((await once(client, 'message'))[0])]).toEqual(['own', 'still here']);
  }
});
