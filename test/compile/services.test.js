import path from 'node:path';
import { AddressableService } from 'quayside';
import { describe, expect, test } from 'vitest';
import { compileMain, exportsOf, places, project } from '../support/project.js';

const files = { main: `export { default } from '@app/value';` };
const virtual = (source) => ({
  name: 'virtual',
  resolveId: (id) => (id === '@app/value' ? id : null),
  load: (id) => (id === '@app/value' ? source : null),
});
const logging = (log, name, members) => ({
  name,
  initialize: async () => void log.push(`start ${name}`),
  shutdown: async () => void log.push(`stop ${name}`),
  ...members,
});
const fail = () => {
  throw new Error('on purpose');
};

describe('services', () => {
  test('a class gets the frozen config, and its plugin gets the pivot', async () => {
    const baseDir = project();
    const lwcOptions = { modules: [] };
    let config;
    class Greeting extends AddressableService {
      constructor(given) {
        super('/greetings/:locale');
        config = given;
      }
      getPlugin({ locale }) {
        return virtual(`export default 'in ${locale}';`);
      }
    }
    const input = { baseDir, files, lwcOptions, services: [Greeting], pivot: { locale: 'es' } };
    expect((await exportsOf(input)).default).toBe('in es');
    expect(config).toMatchObject({
      projectDir: baseDir,
      moduleDir: baseDir,
      buildDir: path.join(baseDir, 'dist'),
    });
    expect([config, config.server, config.compilerConfig.lwcOptions.modules].every(Object.isFrozen)).toBe(
      true,
    );
    expect(Object.isFrozen(lwcOptions.modules)).toBe(false);
  });

  test.each([
    '"\'`${a}` </script> $& \\ \u2028 \u2029 😀',
    '',
    false,
    null,
    JSON.parse('{ "__proto__": [1, { "a": null }] }'),
  ])('a provided value arrives unchanged: %j', async (value) => {
    const service = {
      provide: (specifier) => (specifier === '@app/value' ? ({ key }) => ({ a: value })[key] : undefined),
    };
    const exports = await exportsOf({ files, services: [{}, service], pivot: { key: 'a' } });
    expect(JSON.stringify(exports.default)).toBe(JSON.stringify(value));
  });

  test('start in order and stop in reverse, also when the sources are broken', async () => {
    const log = [];
    await compileMain({ files: { main: '(' }, services: [logging(log, 'a'), logging(log, 'b')] });
    expect(log).toEqual(['start a', 'start b', 'stop b', 'stop a']);
  });

  test.each([
    ['initialize', { initialize: fail }, ['start a', 'stop a']],
    ['getPlugin', { getPlugin: fail }],
    ['provide("@app/value")', { provide: (specifier) => (specifier === '@app/value' ? fail : null) }],
    ['provide("@app/value")', { provide: (specifier) => (specifier === '@app/value' ? fail() : null) }],
    ['transform', { getPlugin: () => ({ name: 'p', transform: fail }) }],
    ['renderChunk', { getPlugin: () => ({ renderChunk: fail }) }],
    ['shutdown', { shutdown: fail }, ['start a', 'start b', 'stop a']],
  ])('a failure in %s names the service and the hook', async (hook, members, expected) => {
    const log = [];
    const output = await compileMain({ files, services: [logging(log, 'a'), logging(log, 'b', members)] });
    expect(output.success).toBe(false);
    expect(output.diagnostics[0]).toMatchObject({
      code: 2403,
      message: `Service "b" failed in ${hook}: on purpose`,
    });
    expect(log).toEqual(expected ?? ['start a', 'start b', 'stop b', 'stop a']);
  });

  test('a service that two calls share runs until the later one ends', async () => {
    const log = [];
    const services = [logging(log, 'shared')];
    const quick = compileMain({ files, services });
    const waiting = { name: 'waiting', buildEnd: () => quick.then(() => void log.push('slow call')) };
    await compileMain({ files, services, plugins: [waiting] });
    expect(log).toEqual(['start shared', 'slow call', 'stop shared']);
  });

  test('a signal ends a call that hangs, and the services stop', async () => {
    const log = [];
    const controller = new AbortController();
    const hanging = { name: 'hanging', load: () => new Promise(() => controller.abort()) };
    const input = { files, services: [logging(log, 'a')], plugins: [hanging], signal: controller.signal };
    expect(places(await compileMain(input))).toEqual(['2405']);
    expect(places(await compileMain(input))).toEqual(['2405']);
    expect(log).toEqual(['start a', 'stop a']);
  });

  test('AddressableService reads the parts of its URLs', () => {
    const service = new AddressableService(['/label/:locale/:name', '/all/:uid?']);
    expect(service.parseUrl('/base/label/es/c.hello?x=1')).toEqual({ locale: 'es', name: 'c.hello' });
    expect(service.parseUrl('/all')).toEqual({});
    expect(service.parseUrl('/other')).toBeUndefined();
  });
});

describe('plugins', () => {
  const factory = `(config) => ({ name: 'p', resolveId: (id) => id === '@app/value' ? id : null, load: (id) => id === '@app/value' ? 'export default ' + config.n : null })`;

  test.each([
    ['plugin.cjs', 'plugin.cjs', `module.exports = ${factory};`],
    ['./plugin.mjs', 'plugin.mjs', `export default ${factory};`],
    ['compiled', 'compiled.js', `exports.__esModule = true; exports.default = ${factory};`],
    ['some-plugin', 'node_modules/some-plugin/index.js', `module.exports = ${factory};`],
  ])('load from the reference %s', async (plugin, file, source) => {
    const input = { baseDir: project({ [file]: source }), files, plugins: [{ plugin, config: { n: 5 } }] };
    expect((await exportsOf(input)).default).toBe(5);
  });

  test('may be nested, promised, absent, frozen or made by a function', async () => {
    const doubling = Object.freeze({
      name: 'double',
      transform: { handler: (code) => code.replace('21', '42') },
    });
    const plugins = [false, [null, Promise.resolve(doubling)], () => virtual('export default 21;')];
    expect((await exportsOf({ files, plugins })).default).toBe(42);
  });

  test('that cannot be loaded are fatal', async () => {
    const baseDir = project({ 'empty.mjs': 'export const other = 1;' });
    for (const plugin of ['missing.js', 'empty.mjs']) {
      expect(places(await compileMain({ baseDir, files, plugins: [{ plugin }] }))).toEqual(['2104']);
    }
  });

  test('report each file that they fail on, and their warnings', async () => {
    const strict = {
      name: 'strict',
      transform(code) {
        if (code.includes('debugger')) this.error('No debugger', code.indexOf('debugger'));
        this.warn('Looked at it');
      },
    };
    const sources = { main: `import 'x/a'; import 'x/b';`, 'x/a': '\n  debugger;', 'x/b': 'debugger;' };
    const output = await compileMain({ files: sources, plugins: [strict] });
    expect(places(output)).toEqual(['2402 x/a:2:3', '2402 x/b:1:1', '2402 main']);
    expect(output.diagnostics[0].message).toBe('Plugin "strict" failed in transform: No debugger');
  });

  test('are told when a file that they emit is left out', async () => {
    const emitting = {
      name: 'emitting',
      buildStart() {
        this.emitFile({ type: 'asset', fileName: 'extra.txt', source: 'a' });
      },
    };
    expect(places(await compileMain({ files: { main: 'export default 1;' }, plugins: [emitting] }))).toEqual([
      '2404',
    ]);
  });
});
