import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import express from 'express';
import fastify from 'fastify';
import { serve } from 'quayside';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { appShowing, contentsOf, modules } from '../support/app.js';
import { eventually, openDev, serveProject } from '../support/dev.js';
import { component, install, link, project, ROOT } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const TEMPLATE = 'src/modules/x/app/app.html';
const HELLO = { 'src/modules/x/app/app.js': component(), [TEMPLATE]: '<template><p>hello</p></template>' };

/** Sends the path exactly as it is written, which `fetch` would not. */
async function get(url, rawPath, headers = {}) {
  const [response] = await once(http.get(url, { path: rawPath, headers }), 'response');
  return { status: response.statusCode, text: (await response.toArray()).join('') };
}

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

function command(args, cwd) {
  const child = spawn(process.execPath, [path.join(ROOT, 'dist', 'cli.js'), ...args], { cwd });
  onTestFinished(() => child.kill('SIGKILL'));
  child.printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (child.printed += text));
  return Object.assign(child, { runs: () => child.printed.split('Watching for changes').length - 1 });
}

test('the locale comes from the path, then from Accept-Language, and a client route gets the page', async () => {
  const files = {
    ...appShowing('text', `import text from '@salesforce/label/a.b';`),
    'labels/en.json': { a: { b: 'hello' } },
    'labels/es.json': { a: { b: 'hola' } },
    'labels/fr.json': { a: { b: 'salut' } },
  };
  const { url } = await serveProject(files, { server: { basePath: '/shop' } });
  const langOf = async (name, languages) =>
    /lang="(.*?)"/.exec(
      (await get(url, name, { accept: 'text/html', 'accept-language': languages })).text,
    )?.[1];
  expect([
    await langOf('/shop/fr/', 'es'),
    await langOf('/shop/a/b', 'de, fr;q=0.2, es-MX;q=0.8'),
    await langOf('/shop/', 'de'),
  ]).toEqual(['fr', 'es', 'en']);
  expect((await get(url, '/shop/missing.js')).status).toBe(404);
  expect(await (await openDev(`${url}es/orders/7`)).locator('output').textContent()).toBe('"hola"');
});

test("a pivot's variants and a service's modules are served", async () => {
  const service = {
    uri: '/data/:name',
    mappings: { 'data/': '/data/' },
    request: (specifier) => ({ type: 'json', specifier, success: true, resource: { json: 7 } }),
  };
  const files = {
    ...appShowing('[size, data]', `import size from 'x/size'; import data from 'data/a';`),
    ...modules({ 'x/size': `export default 'large';` }),
    'src/modules/x/size/size.formFactor-Small.js': `export default 'small';`,
  };
  const { url } = await serveProject(files, {
    pivots: { formFactor: ['Large', 'Small'] },
    services: [service],
  });
  expect(await (await openDev(`${url}formFactor-Small/`)).locator('output').textContent()).toBe(
    '["small",7]',
  );
});

test('only modules and public files are served, to our own host and origin', async () => {
  const { url } = await serveProject({
    ...HELLO,
    '.env': 'secret',
    'secret.js': 'secret',
    'public/.secret': 'secret',
    'public/open.txt': 'open',
    ...modules({ 'x/unused': 'secret' }),
  });
  await (await openDev(url)).getByText('hello').waitFor();
  expect((await get(url, '/open.txt')).text).toBe('open');
  const base = '/webruntime/@module/en/';
  for (const name of [
    '/.env',
    '/.secret',
    '/secret.js',
    '/../secret.js',
    '/%2e%2e/secret.js',
    '/..%2fsecret.js',
    '/..%5csecret.js',
    '/%00',
    '/%',
    `${base}secret.js`,
    `${base}.env`,
    `${base}src/modules/x/unused/unused.js`,
    `${base}src/modules/x/app/..%2f..%2f..%2f..%2fsecret.js`,
  ]) {
    expect([name, (await get(url, name)).status]).toEqual([name, 404]);
  }
  expect((await get(url, '/', { host: 'other.example' })).status).toBe(403);

  const outcome = (origin) =>
    once(new WebSocket(`${url.replace('http', 'ws')}@quayside/socket`, { origin }), 'open').then(
      () => 'open',
      ({ message }) => message,
    );
  expect([
    await outcome(new URL(url).origin),
    await outcome('http://other.example'),
    await outcome(undefined),
  ]).toEqual(['open', expect.stringContaining('403'), expect.stringContaining('403')]);
});

test('the proxy passes requests on, and says when it cannot', async () => {
  const api = http.createServer(async (request, response) =>
    response.writeHead(201).end(`${request.method} ${request.url} ${await request.toArray()}`),
  );
  const { url } = await serveProject(HELLO, { server: { proxy: { '/api': await listening(api) } } });
  const response = await fetch(`${url}api/orders?a=1`, { method: 'POST', body: 'two' });
  expect([response.status, await response.text(), (await fetch(`${url}apiary`)).status]).toEqual([
    201,
    'POST /api/orders?a=1 two',
    404,
  ]);
  api.close().closeAllConnections();
  expect((await fetch(`${url}api`)).status).toBe(502);
});

test.each(
  Object.entries({
    Node: (handler) =>
      http.createServer((request, response) => handler(request, response, () => response.end('mine'))),
    Express: (handler) =>
      http.createServer(
        express()
          .use('/app', handler)
          .use((_, response) => response.send('mine')),
      ),
    async Fastify(handler) {
      const app = fastify().addHook('onRequest', (request, reply, done) =>
        handler(request.raw, reply.raw, done),
      );
      return (await app.get('/app/mine', () => 'mine').ready()).server;
    },
  }),
)('the handler mounts in %s, with hot updates', async (_, mount) => {
  const { handler, url, save } = await serveProject(
    HELLO,
    { server: { basePath: '/app' } },
    { listen: false },
  );
  const origin = await listening(await mount(handler));
  const page = await openDev(`${origin}/app/`);
  await page.getByText('hello').waitFor();
  save({ [TEMPLATE]: '<template><p>again</p></template>' });
  await page.getByText('again').waitFor();
  expect([url, page.loads(), await (await fetch(`${origin}/app/mine`)).text()]).toEqual([
    undefined,
    1,
    'mine',
  ]);
});

test('fifty clients during edits get whole responses, and each version of a module is compiled once', async () => {
  const names = Array.from({ length: 10 }, (_, index) => `x/part${index}`);
  const template = (version) => `<template>start${version}<p>{a}</p>end${version}</template>`;
  const compiled = [];
  const counting = {
    name: 'counting',
    transform: (code, id) => void (id.includes('modules') && compiled.push(`${id} ${code}`)),
  };
  const files = {
    ...HELLO,
    'src/modules/x/app/app.js': component('', names.map((name) => `import '${name}';`).join('')),
    [TEMPLATE]: template(0),
    ...modules(Object.fromEntries(names.map((name) => [name, `console.log('${name}');`]))),
  };
  const { url, projectDir, save } = await serveProject(files, { compilerConfig: { plugins: [counting] } });

  async function load() {
    const pending = new Set(['/']);
    let version;
    for (const name of pending) {
      const { status, text } = await get(url, name);
      expect(status).toBe(200);
      for (const [, next] of text.matchAll(/(?:src=|from |import )['"](\/webruntime.*?)['"]/g))
        pending.add(next);
      if (name.endsWith('.html'))
        expect((version = /start(\d+)/.exec(text)[1])).toBe(/end(\d+)/.exec(text)[1]);
    }
    expect(pending.size).toBe(names.length + 4);
    return Number(version);
  }
  for (let version = 1; version <= 4; version++) {
    const clients = Array.from({ length: 50 }, load);
    await Promise.race(clients.map((client, index) => (version > 1 && index === 0 ? get(url, '/') : client)));
    save({ 'src/next.tmp': template(version) });
    fs.renameSync(path.join(projectDir, 'src/next.tmp'), path.join(projectDir, TEMPLATE));
    for (const seen of await Promise.all(clients)) expect([version - 1, version]).toContain(seen);
    await eventually(load).toBe(version);
  }
  expect(compiled).toEqual([...new Set(compiled)]);
  expect(compiled).toHaveLength(names.length + 1 + 5);
}, 90_000);

test('a wrong config rejects, with its diagnostics', async () => {
  await expect(
    serve({ projectDir: project(HELLO), server: { proxy: { '/api': 'nowhere' } } }),
  ).rejects.toMatchObject({ diagnostics: [{ code: 2101 }] });
});

test('quayside dev prints its URL and the errors, and stops when it is told to', async () => {
  const child = command(['dev', '--port', '0'], project({ ...HELLO, [TEMPLATE]: '<template>' }));
  await eventually(() => child.printed).toMatch(/^Ready at http:\/\/localhost:\d+\/\n/);
  await openDev(child.printed.trim().split(' ').at(-1));
  await eventually(() => child.printed).toMatch(/error LWC\d+.*\n.*app\.html:1/);
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual(process.platform === 'win32' ? [null, 'SIGTERM'] : [0, null]);
});

test('build --watch follows edits and errors, and not its own output', async () => {
  const folder = project(HELLO);
  const child = command(['build', '--watch', '--mode', 'dev'], folder);
  await eventually(child.runs).toBe(1);
  writeFiles(folder, { [TEMPLATE]: '<template>' });
  await eventually(() => child.printed).toMatch(/Failed.*\nWatching/);
  writeFiles(folder, { [TEMPLATE]: '<template>mended well</template>' });
  await eventually(child.runs).toBe(3);
  expect(Object.values(contentsOf(path.join(folder, 'dist'))).join()).toContain('mended well');
});

test('release --watch follows a file of types, and leaves earlier packages alone', async () => {
  const member = (name, source, dependencies) => ({
    [`packages/${name}/package.json`]: { name, type: 'module', dependencies },
    [`packages/${name}/src/index.ts`]: source,
  });
  const folder = install(
    project({
      'package.json': { workspaces: ['packages/*'] },
      ...member('a', 'export const a = 1;'),
      ...member('b', `import { a } from 'a';\nexport const b: Size = a;`, { a: '*' }),
      'packages/b/tsconfig.json': { compilerOptions: { module: 'preserve', types: [] }, include: ['src'] },
      'packages/b/src/size.d.ts': 'type Size = number;',
      'packages/a/quayside.config.mjs': `export default { services: [{ initialize: () => console.log('releasing a') }] };`,
    }),
    { typescript: 'typescript7' },
  );
  link(path.join(folder, 'packages/a'), path.join(folder, 'node_modules/a'));
  await once(command(['release', '--write-exports'], folder), 'exit');
  const child = command(['release', '--watch', '--write-exports'], folder);
  await eventually(child.runs).toBe(1);
  writeFiles(folder, { 'packages/b/src/size.d.ts': 'type Size = string;' });
  await eventually(() => child.printed).toContain('TS2322');
  expect(child.printed.match(/releasing a/g)).toHaveLength(1);
});

test('a browser is told that it has a file already, until that changes', async () => {
  const { url, save } = await serveProject({ ...appShowing('1'), 'public/note.txt': 'first' });
  const etag = (await fetch(`${url}note.txt`)).headers.get('etag');
  const ask = () => fetch(`${url}note.txt`, { headers: { 'if-none-match': etag } });
  expect((await ask()).status).toBe(304);
  save({ 'public/note.txt': 'second' });
  expect(await (await ask()).text()).toBe('second');
});
