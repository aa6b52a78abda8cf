import path from 'node:path';
import { compile, createContainer } from 'quayside';
import { describe, expect, onTestFinished, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, modules, shownBy } from '../support/app.js';
import { visit } from '../support/browser.js';
import { places, project, runCommonJs } from '../support/project.js';
import { serveStatic } from '../support/static-server.js';

/** The base class as `@webruntime/api` 0.50 has it: `uri` is a getter, and a URL's parts are found by position. */
class OldAddressableService {
  #uri;
  constructor(uri) {
    this.#uri = uri;
  }
  get uri() {
    return this.#uri;
  }
  parseUrl(url) {
    const steps = url.split('/').toReversed();
    return Object.fromEntries(
      this.#uri
        .split('/')
        .toReversed()
        .map((step, index) => [step.slice(1), steps[index]]),
    );
  }
}

async function open(files, config) {
  const container = await createContainer({ projectDir: project(files), ...config });
  onTestFinished(() => container.shutdown());
  return container;
}

describe('the config file', () => {
  const keys = `{ locales: ['de', 'fr'], pivots: { brand: ['a'] } }`;

  test.each([
    [
      'quayside.config.ts',
      `import { defineConfig, type Config } from 'quayside'; const config: Config = ${keys}; export default defineConfig(config);`,
    ],
    ['quayside.config.mjs', `export default await Promise.resolve(${keys});`],
    ['quayside.config.js', `export default ${keys};`],
    ['quayside.config.cjs', `module.exports = require('quayside').defineConfig(${keys});`],
    ['quayside.config.json', `{ "locales": ["de", "fr",], /* note */ "pivots": { "brand": ["a"] } }`],
    [
      'webruntime-app.config.js',
      `module.exports = { ...${keys}, defaultMode: 'dev', server: { extensions: [] } };`,
    ],
  ])('may be %s, under the keys that are passed in', async (name, source) => {
    const { pivots, diagnostics } = await open({ [name]: source }, { defaultLocale: 'fr' });
    expect(pivots).toEqual([
      { locale: 'fr', brand: 'a' },
      { locale: 'de', brand: 'a' },
    ]);
    expect(diagnostics).toEqual([]);
  });

  test.each([
    [
      `export default {\n  app: {\n    defaultComponnet: 'x/app' } };`,
      '2502 quayside.config.js:3:5',
      'Did you mean "defaultComponent"?',
    ],
    [`export default {\n  locales: ['en', '../up'] };`, '2101 quayside.config.js:2:19', 'is not a locale'],
    [`export default { locales: ['en_US', 'en-us'] };`, '2101 quayside.config.js:1:18', 'twice'],
    [
      `export default { pivots: { a: ['../b'] } };`,
      '2101 quayside.config.js:1:18',
      'list of different names',
    ],
    [
      `export default { csp: { directives: { 'img-src': 'a; script-src *' } } };`,
      '2101 quayside.config.js:1:25',
      'no ";"',
    ],
    [`export default { labelsDir: 'gone' };`, '2505', 'does not exist'],
    [`export default {\n  a b };`, '2501 quayside.config.js:2:4', 'Unexpected token'],
    [`\nthrow new Error('on purpose');`, '2501 quayside.config.js', 'on purpose'],
  ])('is checked: %s', async (source, place, words) => {
    const result = await buildProject({ ...appShowing('1'), 'quayside.config.js': source });
    expect(places(result, result.projectDir).join()).toContain(place);
    expect(`${result.diagnostics[0].message} ${result.diagnostics[0].hint}`).toContain(words);
    await expect(createContainer({ projectDir: result.projectDir })).rejects.toMatchObject({
      diagnostics: result.diagnostics,
    });
  });
});

describe('requests', () => {
  const files = {
    ...appShowing('[text, lib]', `import text from '@salesforce/label/a.b'; import lib from 'x/lib';`),
    ...modules({
      'x/lib': `import side from 'y/side'; import deep from 'y/deep'; export default side + deep;`,
      'y/side': `export default 'side';`,
      'y/deep': `export default 'deep';`,
    }),
    'src/modules/y/deep/deep.formFactor-Small.js': `export default 'small';`,
    'src/secret.js': `export default 'secret';`,
    'labels/en.json': { a: { b: 'one' } },
    'labels/es.json': { a: { b: 'uno' } },
  };

  test('a page runs on nothing but the import map, bootstrap and component services', async () => {
    const container = await open(files, {
      pivots: { formFactor: ['Large', 'Small'] },
      preloadModules: ['x/lib'],
    });
    const { resource } = await container.request('/webruntime/import-map/1/dev/es-MX?formFactor=Small');
    const html = `<!doctype html><script type="importmap">${JSON.stringify(resource.json)}</script><script type="module">import '@quayside/bootstrap/x/app';</script>`;
    const server = await serveStatic({ '/index.html': html });
    onTestFinished(server.close);
    const page = await visit(server.url, (tab) =>
      tab.route('**/webruntime/**', async (route) =>
        route.fulfill({
          contentType: 'text/javascript',
          body: (await container.request(route.request().url())).resource.code,
        }),
      ),
    );
    expect(await page.locator('output').textContent()).toBe('["uno","sidesmall"]');
  });

  test('a platform module is served too', async () => {
    const { resource } = await (
      await open(files)
    ).request('/webruntime/component/1/dev/es/@salesforce/label/a.b');
    expect(resource.code).toContain('"uno"');
  });

  test('the config reaches compile', async () => {
    const compilerConfig = {
      format: 'amd',
      formatConfig: { amd: { define: 'Host.define' } },
      outputConfigs: { dev: { sourcemap: true } },
    };
    const container = await open(files, {
      compilerConfig,
      bundle: [{ descriptor: 'x/*', exclude: ['y/side'] }],
      externals: ['y/deep'],
    });
    const [dev, prod] = await Promise.all(
      ['dev', 'prod'].map((mode) => container.request(`/webruntime/component/1/${mode}/en/x/lib`)),
    );
    expect(dev).toMatchObject({
      type: 'component',
      specifier: 'x/lib',
      success: true,
      metadata: { dependencies: ['y/side', 'y/deep'] },
    });
    expect(dev.resource.code).toMatch(/^Host\.define\('x\/lib'/);
    expect([Boolean(dev.resource.map), prod.resource.map, prod.resource.outputConfig.minify]).toEqual([
      true,
      null,
      true,
    ]);
  });

  test.each([
    '/elsewhere',
    '/webruntime/component/1/dev/en/x/gone',
    '/webruntime/component/1/dev/en/..%2Fsecret.js',
    '/webruntime/bootstrap/1/dev/en/..%2Fsecret.js',
  ])('%s gives no file', async (url) => {
    const output = await (await open(files)).request(url);
    expect([output.success, output.resource, places(output)]).toEqual([false, undefined, ['2901']]);
  });
});

describe('a service of the shape that @webruntime/api has', () => {
  const oldService = (log = []) =>
    class Motto extends OldAddressableService {
      constructor(config) {
        super('/motto/:uid/:mode/:locale/:name');
        this.mappings = { '@motto/': '/motto/:uid/:mode/:locale/' };
        log.push(path.basename(config.moduleDir), config.server.resourceRoot);
      }
      async initialize() {
        log.push('initialize');
      }
      shutdown() {
        log.push('shutdown');
      }
      toSpecifier(url) {
        return `@motto/${this.parseUrl(url).name}`;
      }
      getPlugin({ mode, locale }) {
        return {
          name: 'built',
          resolveId: (id) => (id === '@built' ? id : null),
          load: (id) => (id === '@built' ? `export default '${mode} ${locale}'` : null),
        };
      }
      async request(specifier, { locale }, { compilerConfig }) {
        if (specifier === '@motto/json')
          return { type: 'json', specifier, success: true, diagnostics: [], resource: { json: { locale } } };
        const files = { [specifier]: `import built from '@built'; export default 'motto in ' + built;` };
        const { result, ...rest } = await compile({
          ...compilerConfig,
          namespace: '@motto',
          name: specifier.slice(7),
          files,
        });
        return { ...rest, type: 'component', specifier, resource: result };
      }
    };

  test('answers requests, and starts and stops once', async () => {
    const log = [];
    const container = await createContainer({
      projectDir: project(appShowing('1')),
      services: [oldService(log)],
      server: { basePath: '/b' },
      compilerConfig: { format: 'amd' },
    });
    const { imports } = (await container.request('/b/webruntime/import-map/1/dev/es')).resource.json;
    expect(imports['@motto/']).toBe('/b/webruntime/motto/latest/dev/es/');
    const { resource } = await container.request(`${imports['@motto/']}short`);
    const exports = {};
    runCommonJs(`const define = (id, names, factory) => factory(require('exports')); ${resource.code}`, {
      exports,
    });
    expect(exports.default).toBe('motto in dev es');
    await container.shutdown();
    await container.shutdown();
    expect(log).toEqual(['modules', '/webruntime', 'initialize', 'shutdown']);
  });

  test.each(['esm', 'amd'])('takes part in a build as %s', async (format) => {
    const files = appShowing(
      `import('@motto/json').then((json) => [built, short, json.default])`,
      `import built from '@built'; import short from '@motto/short';`,
    );
    const result = await buildCleanly(files, {
      services: [oldService()],
      locales: ['en', 'es'],
      compilerConfig: { format },
    });
    expect(await shownBy(result, 'es/')).toEqual(['prod es', 'motto in prod es', { locale: 'es' }]);
  });
});

test.each(['initialize', 'finalize', 'request', 'shutdown'])(
  'a failure in %s names the service and the hook, and all is shut down',
  async (hook) => {
    const log = [];
    const faulty = {
      name: 'faulty',
      mappings: { '@a': '/a' },
      request: () => ({ type: 'json', success: true, resource: { json: 1 } }),
      [hook]: () => Promise.reject(new Error('on purpose')),
    };
    const result = await buildProject(appShowing('a', `import a from '@a';`), {
      services: [{ shutdown: () => void log.push('shutdown') }, faulty],
    });
    expect(result).toMatchObject({
      success: false,
      diagnostics: [{ message: `Service "faulty" failed in ${hook}: on purpose` }],
    });
    expect(log).toEqual(['shutdown']);
  },
);
