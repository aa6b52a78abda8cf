// The situations that the manuals of @webruntime/compiler and @lwc/compiler give as examples.
import fs from 'node:fs';
import path from 'node:path';
import { compile, transform, version } from 'quayside';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FORMATS, globalNameOf, runBundle } from '../support/formats.js';
import { project, ROOT } from '../support/project.js';

async function compileAndRun(format, input, setting, probe) {
  // The examples give no format, which means AMD.
  const output = await compile(format === 'amd' ? input : { ...input, format, globals: globalNameOf });
  expect(output.diagnostics.filter(({ level }) => level < 2)).toEqual([]);
  const id = input.namespace ? `${input.namespace}/${input.name}` : input.name;
  return {
    output,
    seen: await runBundle({ format, code: output.code, id, name: input.name, ...setting }, probe),
  };
}

const render = `(exports, lwc) => {
  const element = document.body.appendChild(lwc.createElement('my-element', { is: exports.default }));
  const sheets = [...(element.shadowRoot.adoptedStyleSheets ?? [])].flatMap((sheet) => [...sheet.cssRules]);
  const styles = [...element.shadowRoot.querySelectorAll('style')];
  const css = [...sheets.map((rule) => rule.cssText), ...styles.map((style) => style.textContent)].join('');
  styles.forEach((style) => style.remove());
  return { html: element.shadowRoot.innerHTML, css: css.replace(/\\s/g, '') };
}`;

const foo = (script) => ({
  name: 'foo',
  namespace: 'x',
  files: { foo: script, 'foo.html': '<template><h1>{title}</h1></template>' },
  outputConfig: { env: {}, minify: false, compat: false, format: 'amd' },
});
const trackedTitle = (keyword) => `
  import { LightningElement, track } from 'lwc';
  export default class Foo ${keyword} LightningElement {
    @track
    title = 'Foo Title';
  }`;

describe.each(FORMATS)('as %s', (format) => {
  const application = () => ({
    name: 'main',
    namespace: 'any',
    external: ['lwc'],
    baseDir: path.join(project(), 'src'),
    files: {
      'any/main': `
        import { createElement } from 'lwc';
        import App from 'x/app';
        document.body.appendChild(createElement('x-app', { is: App }));`,
      'x/app': `export default 'Hello World';`,
    },
  });
  // In these two the component is a string, which the real engine refuses. This one shows what it is given.
  const lwc = `{ createElement: (tag, { is }) => Object.assign(document.createElement(tag), { textContent: is }) }`;
  const readApp = `() => document.querySelector('x-app').textContent`;

  test('an application inlines everything but the engine', async () => {
    const { output, seen } = await compileAndRun(format, application(), { modules: { lwc } }, readApp);
    expect(seen).toBe('Hello World');
    expect(output.metadata.dependencies).toEqual(['lwc']);
  });

  test('an application with an inline config takes its modules from the runtime', async () => {
    const input = { ...application(), inlineConfig: [{ descriptor: '*/*', exclude: ['*/*'] }] };
    const modules = { lwc, 'x/app': `'From the runtime'` };
    const { output, seen } = await compileAndRun(format, input, { modules }, readApp);
    expect(seen).toBe('From the runtime');
    expect(output.metadata.dependencies).toEqual(['lwc', 'x/app']);
  });

  test('a component has the template and the styles beside it', async () => {
    const files = {
      'my/lwc.js': `import { LightningElement } from 'lwc'; export default class Lwc extends LightningElement {}`,
      'my/lwc.html': '<template>lwc</template>',
      'my/lwc.css': ':host { font-size: 16px; }',
    };
    const input = { name: 'lwc', namespace: 'my', external: ['lwc'], files };
    const { seen } = await compileAndRun(format, input, {}, render);
    expect(seen).toEqual({ html: 'lwc', css: ':host{font-size:16px;}' });
  });

  test('a library needs no namespace', async () => {
    const folder = project({ 'src/x/file.js': 'export const double = (n) => n * 2; export default 21;' });
    const files = { 'file.js': fs.readFileSync(path.join(folder, 'src', 'x', 'file.js')).toString() };
    const probe = '(exports) => exports.double(exports.default)';
    expect((await compileAndRun(format, { name: 'file', namespace: '', files }, {}, probe)).seen).toBe(42);
  });

  test('the full configuration', async () => {
    const folder = project({
      'src/rollup/global-rollup.js': `module.exports = ({ globals }) => ({
        name: 'globals',
        resolveId: (id) => (id in globals ? '\\0' + id : null),
        load: (id) => (id.slice(1) in globals ? 'export default "global ' + globals[id.slice(1)] + '";' : null),
      });`,
      'apps/x/x.js': `
        import { LightningElement } from 'lwc';
        import _ from 'lodash';
        import records from 'force/lds';
        import { logger } from '../logger.js';
        export default class extends LightningElement {
          text = [_, records?.kind, typeof logger, process.env.NODE_ENV].join();
        }`,
      'apps/x/x.html': '<template>{text}</template>',
      'apps/x/x.css': 'p { color: var(--brand); }',
    });
    const before = process.cwd();
    process.chdir(folder);
    onTestFinished(() => process.chdir(before));

    const resolver = '@salesforce/cssvars/customProperties';
    const input = {
      name: 'cmp',
      input: 'x',
      files: { 'logger.js': 'export const logger = console.log;' },
      baseDir: path.join(folder, 'apps'),
      lwcOptions: {
        stylesheetConfig: { customProperties: { resolution: { type: 'module', name: resolver } } },
        experimentalDynamicComponent: { loader: '', strictSpecifier: true },
      },
      outputConfig: { compat: true, minify: true, sourcemap: true, env: { NODE_ENV: 'production' } },
      external: ['lwc', 'force/lds', 'wire-service'],
      format: 'amd',
      formatConfig: { amd: { define: 'loader.addModule' } },
      plugins: [{ plugin: 'src/rollup/global-rollup.js', config: { globals: { lodash: '_' } } }],
      inlineConfig: [
        { descriptor: 'view/*', exclude: ['view/faq', 'wire-service'] },
        { descriptor: 'x/foo', exclude: ['@salesforce/**'] },
      ],
    };
    const setting = {
      prelude: 'window.loader = { addModule: window.define };',
      modules: { 'force/lds': `{ kind: 'records' }`, [resolver]: `(name) => name === '--brand' && 'teal'` },
    };
    const { output, seen } = await compileAndRun(format, input, setting, render);
    expect(seen).toEqual({ html: 'global _,records,function,production', css: 'p{color:teal;}' });
    expect(output.result.outputConfig).toBe(input.outputConfig);
    expect(output.result.map.sources).toContain('x/x.js');
    expect(output.code.startsWith('loader.addModule(')).toBe(format === 'amd');
  });

  test('a component whose keys have no namespace', async () => {
    const files = {
      'foo.js': `import { LightningElement } from 'lwc'; export default class Foo extends LightningElement {}`,
      'foo.html': '<template><h1>Foo</h1></template>',
    };
    const { output, seen } = await compileAndRun(format, { name: 'foo', namespace: 'x', files }, {}, render);
    expect(seen.html).toBe('<h1>Foo</h1>');
    expect(output.result.code).toBe(output.code);
  });

  test('a component whose script has no extension', async () => {
    const { seen } = await compileAndRun(format, foo(trackedTitle('extends')), {}, render);
    expect(seen.html).toBe('<h1>Foo Title</h1>');
  });
});

test('the typing slip "extends from" gets a diagnostic', async () => {
  const output = await compile(foo(trackedTitle('extends from')));
  expect(output).toMatchObject({ success: false, diagnostics: [{ code: 1007, level: 1, filename: 'foo' }] });
  expect(output.diagnostics[0].location).toEqual({ line: 3, column: 41 });
  expect(output.result).toBeUndefined();
});

test('with no outputConfig, the result gives the defaults', async () => {
  const { result } = await compile({ name: 'a', namespace: 'x', files: { a: 'export default 1;' } });
  expect(result.outputConfig).toMatchObject({
    compat: false,
    minify: false,
    env: { NODE_ENV: 'development' },
  });
  expect(result.map).toBeNull();
});

test('transform compiles one file for manual bundling', async () => {
  const options = { namespace: 'c', name: 'app' };
  const source = `import { LightningElement } from 'lwc'; export default class App extends LightningElement {}`;
  const script = await transform(source, 'app.js', options);
  const template = await transform('<template><p>By hand</p></template>', 'app.html', options);
  const style = await transform('p { color: red; }', 'app.css', options);
  expect(script.map).toBeNull();

  const files = { 'app.js': script.code, 'app.html': template.code, 'app.css': style.code };
  const input = { ...options, files, lwcOptions: { exclude: /./ } };
  expect((await compileAndRun('amd', input, {}, render)).seen).toEqual({
    html: '<p>By hand</p>',
    css: 'p{color:red;}',
  });
});

test('version is the version of the package', async () => {
  const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  expect(version).toBe(manifest.version);
  expect((await compile({})).version).toBe(manifest.version);
});
