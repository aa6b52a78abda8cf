import fs from 'node:fs';
import path from 'node:path';
import { build, release } from 'quayside';
import { expect, test } from 'vitest';
import { appShowing, contentsOf, modules } from '../support/app.js';
import {
  compileCleanly,
  compileMain,
  component,
  link,
  node,
  places,
  project,
  quayside,
  ROOT,
} from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const onSecondDraft = (fault) => `const fs = require('fs'), write = fs.writeFileSync; let count = 0;
  fs.writeFileSync = (file, ...rest) => { if (String(file).includes('-drafts-') && ++count === 2) { ${fault} } return write(file, ...rest); };`;
const preloading = (folder, code) => {
  writeFiles(folder, { 'fault.cjs': code });
  return { env: { ...process.env, NODE_OPTIONS: '--require ./fault.cjs' }, timeout: 30_000 };
};

test.each(['build', 'release'])(
  'a full disk, a kill or an interrupt leaves the last %s whole, and the next one recovers',
  async (command) => {
    const sources = (word) => ({ ...appShowing(`'${word}'`), 'src/index.js': `export default '${word}';` });
    const folder = project({ ...sources('first'), 'dist/mine.txt': 'mine' });
    const run = (options) =>
      quayside([command, ...(command === 'build' ? ['--mode', 'dev'] : [])], folder, options);
    const output = () =>
      Object.fromEntries(
        Object.entries(contentsOf(path.join(folder, 'dist'))).filter(([name]) => !name.startsWith('.')),
      );
    await run();
    const good = output();
    writeFiles(folder, sources('second'));

    expect(
      await run(preloading(folder, onSecondDraft(`throw new Error('ENOSPC: no space left on device')`))),
    ).toMatchObject({ status: 1, stderr: expect.stringContaining('no space left') });
    expect(
      (await run(preloading(folder, onSecondDraft(`process.kill(process.pid, 'SIGKILL')`)))).status,
    ).not.toBe(0);
    writeFiles(folder, {
      'quayside.config.mjs': `export default { services: [{ shutdown: () => console.log('shut down'), getPlugin: () => ({ load: () => new Promise(() => process.emit('SIGINT')) }) }] };`,
    });
    expect(await run()).toMatchObject({
      status: 1,
      stdout: 'shut down\n',
      stderr: expect.stringContaining('aborted'),
    });
    expect(output()).toEqual(good);

    fs.rmSync(path.join(folder, 'quayside.config.mjs'));
    expect((await run()).status).toBe(0);
    expect(contentsOf(path.join(folder, 'dist'))).toEqual(output());
    expect([output()['mine.txt'], Object.values(output()).join().includes(`'second'`)]).toEqual([
      'mine',
      true,
    ]);
  },
);

const onRename = (count, fault) => `const fs = require('fs'), rename = fs.renameSync; let count = 0;
  fs.renameSync = (from, to) => { if (/new-\\d+$/.test(from) && ++count === ${count}) { ${fault} } return rename(from, to); };`;
const KILL = `process.kill(process.pid, 'SIGKILL')`;
const NO_PROCESSES = `require('child_process').spawn = () => { throw new Error('denied'); };`;

test.each([
  ['a failed rename', onRename(5, `throw new Error('EPERM: operation not permitted')`)],
  [
    'a failed rename on a disk with no hard links',
    `${onRename(5, `throw new Error('EIO')`)} fs.linkSync = () => { throw new Error('ENOTSUP'); };`,
  ],
  ['a kill', onRename(5, KILL)],
  ['a kill that leaves no process', NO_PROCESSES + onRename(5, KILL)],
])('%s, with half of the files replaced, is undone', async (kind, fault) => {
  const library = (word, entry) => ({
    'src/index.js': `export default '${word}';`,
    'quayside.config.json': {
      library: { entries: { '.': 'src/index.js', [entry]: 'src/other.js' }, minify: false },
    },
    'src/other.js': `export const other = '${word}';`,
  });
  const folder = project(library('first', './one/a'));
  const dist = path.join(folder, 'dist');
  await quayside(['release'], folder);
  const good = contentsOf(dist);
  writeFiles(folder, library('second', './two/a'));
  expect((await quayside(['release'], folder, preloading(folder, fault))).status).not.toBe(0);

  if (kind.endsWith('no process')) {
    expect(Object.values(contentsOf(dist)).join()).toMatch(/first.*second|second.*first/s);
    // The next run has neither of those entries, and must leave a file of neither.
    writeFiles(folder, library('first', './three'));
    expect((await quayside(['release'], folder)).status).toBe(0);
    expect(fs.readdirSync(dist).filter((name) => !/^(?:index|three)\./.test(name))).toEqual([
      'quayside-manifest.json',
    ]);
  } else {
    await expect
      .poll(() => fs.readdirSync(dist).toSorted(), { timeout: 10_000 })
      .toEqual([...new Set(Object.keys(good).map((name) => name.split('/')[0]))].toSorted());
    expect(contentsOf(dist)).toEqual(good);
  }
});

test('a run waits for another that is replacing files, and does not undo it', async () => {
  const library = (word) => ({ 'src/index.js': `export default '${word}';` });
  const folder = project(library('first'));
  await quayside(['release'], folder);
  writeFiles(folder, library('second'));
  const stall = `fs.writeFileSync('stalled', ''); while (!fs.existsSync('go')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);`;
  const slow = quayside(['release'], folder, preloading(folder, onRename(3, stall)));
  await expect.poll(() => fs.existsSync(path.join(folder, 'stalled')), { timeout: 20_000 }).toBe(true);

  writeFiles(folder, library('third'));
  const { diagnostics } = await release({
    projectDir: folder,
    services: [{ shutdown: () => writeFiles(folder, { go: '' }) }],
  });
  expect([diagnostics, (await slow).status]).toEqual([[], 0]);
  expect(
    Object.values(contentsOf(path.join(folder, 'dist')))
      .join()
      .match(/first|second|third/g),
  ).toSatisfy((words) => words.every((word) => word === 'third'));
});

const HOOKS = ['initialize', 'getPlugin', 'provide', 'finalize'];

test.each([
  ...HOOKS.flatMap((hook) => [
    ['build', hook],
    ['release', hook],
  ]),
  ...HOOKS.slice(0, -1).map((hook) => ['compile', hook]),
])('`signal` stops a %s that is stuck in %s, and services shut down', async (job, hook) => {
  const projectDir = project({
    ...appShowing('a', `import a from 'x/a';`),
    ...modules({ 'x/a': 'export default 1;' }),
    'src/index.js': `export { default } from 'x/a';`,
  });
  const controller = new AbortController();
  const events = [];
  const services = [
    { shutdown: () => void events.push('shut down') },
    { [hook]: () => new Promise(() => controller.abort()) },
  ];
  const { signal } = controller;
  const result = await (job === 'compile'
    ? compileMain({ input: 'src/index.js', baseDir: projectDir, services, signal })
    : { build, release }[job]({ projectDir, mode: 'dev', services }, { signal }));
  expect([places(result), events, fs.existsSync(path.join(projectDir, 'dist'))]).toEqual([
    ['2405'],
    ['shut down'],
    false,
  ]);
});

test('Ctrl-C ends the process, though a service that it cut off holds a timer', async () => {
  const folder = project({
    ...appShowing('1'),
    'quayside.config.mjs': `export default { services: [{ initialize: () => new Promise((done) => { setTimeout(done, 1e6); process.emit('SIGINT'); }) }] };`,
  });
  expect(await quayside(['build'], folder, { timeout: 30_000, killSignal: 'SIGKILL' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('aborted'),
  });
});

test.each([
  ['as it starts', 'process.exit(1)'],
  [
    'in a job',
    `require('module').prototype.require = () => process.exit(1); const load = require('module')._load; require('module')._load = (name, ...rest) => name.includes('postcss') ? process.exit(1) : load(name, ...rest)`,
  ],
])('a worker that crashes %s gives a diagnostic', async (_, crash) => {
  const folder = project({ 'x/main/main.js': component(), 'x/main/main.html': '<template></template>' });
  const result = await quayside(
    ['compile', 'x/main', '--workers', '2'],
    folder,
    preloading(folder, `if (!require('worker_threads').isMainThread) { ${crash} }`),
  );
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('QS2406') });
});

test('2,000 calls keep memory level', async () => {
  const script = `import { compile } from 'quayside';
    const heaps = [];
    for (let call = 1; call <= 2000; call++) {
      const files = { main: ${JSON.stringify(component())} + '//' + call, ...(call % 10 === 0 && { 'main.html': '<template><p>' + call + '</p></template>' }) };
      if (!(await compile({ namespace: 'x', name: 'main', baseDir: process.argv[1], files })).success) throw new Error('failed');
      if (call === 500 || call === 2000) { gc(); heaps.push(process.memoryUsage().heapUsed); }
    }
    console.log(heaps[1] - heaps[0]);`;
  const { stdout, stderr } = await node(['--expose-gc', '--input-type=module', '-e', script, project()], {
    cwd: ROOT,
  });
  expect(stderr).toBe('');
  expect(Number.parseInt(stdout)).toBeLessThan(5e6);
}, 120_000);

test('confineTo shows only files, the named folders and the engine', async () => {
  const root = project({
    'open/x/shared/shared.js': 'export default 1;',
    'hidden/a.js': `export default 'secret';`,
    'hidden/b.cjs': `module.exports = 'secret';`,
    'hidden/a.json': '{ secret',
    'node_modules/hidden/index.js': `export default 'secret';`,
  });
  link(path.join(root, 'hidden'), path.join(root, 'open/x/linked'));
  const input = (files) => ({
    baseDir: path.join(root, 'open'),
    confineTo: [path.join(root, 'open')],
    files,
  });
  await compileCleanly({
    ...input({ main: component('a = shared;', `import shared from 'x/shared';`) }),
    external: [],
    outputConfig: { compat: true },
  });

  const importing = (specifier) => ({ main: `export { default } from ${JSON.stringify(specifier)};` });
  const attempts = [
    ...['../hidden/a.js', path.join(root, 'hidden/a.js'), './x/linked/a.js', 'hidden'].map(importing),
    { ...importing('./a.cjs'), 'a.cjs': `module.exports = require('../hidden/a.js');` },
    ...['a.json', 'b.cjs'].map((name) => ({
      ...importing('./a.cjs'),
      'a.cjs': `module.exports = () => require('../hidden/${name}');`,
    })),
    { main: `import('../hidden/a.js').then(console.log);` },
    {
      ...importing('y/a'),
      'lwc.config.json': JSON.stringify({ modules: [{ name: 'y/a', path: '../hidden/a.js' }] }),
    },
    { 'main.ts': 'export {};', 'tsconfig.json': JSON.stringify({ extends: '../hidden/a.json' }) },
  ];
  for (const files of attempts) {
    expect(JSON.stringify(await compileMain({ ...input(files), confineTo: undefined }))).toContain('secret');
    const confined = await compileMain(input(files));
    expect(JSON.stringify(confined)).not.toContain('secret');
    expect(places(confined)).not.toEqual([]);
  }
});
