import fs from 'node:fs';
import path from 'node:path';
import { build } from 'quayside';
import { describe, expect, test } from 'vitest';
import { appShowing, buildCleanly, buildProject, contentsOf, openBuild, shownBy } from '../support/app.js';
import { styleOf } from '../support/browser.js';
import { component, places, project } from '../support/project.js';
import { writeFiles } from '../support/write-files.js';

const app = appShowing('document.compatMode');
const ADDED =
  /<meta http-equiv="Content-Security-Policy".*?>|<(?:script type="(?:importmap|module)"|link rel="modulepreload").*\n/g;

describe('a template', () => {
  test("gives the root its tag's attributes, at each of its tags", async () => {
    const files = {
      'src/modules/x/app/app.js': component('@api title; @api userName;'),
      'src/modules/x/app/app.html': '<template><p>{title} {userName}</p></template>',
      'src/index.html':
        '<!doctype html><x-app title="a" user-name="b"></x-app><x-app title="c" user-name="d" hidden></x-app>',
    };
    const page = await openBuild(await buildCleanly(files, { mode: 'dev' }));
    await page.getByText('a b').waitFor();
    expect([await page.locator('p').allTextContents(), await page.locator('x-app[hidden]').count()]).toEqual([
      ['a b', 'c d'],
      1,
    ]);
    expect(page.errors).toEqual([]);
  });

  test('is warned of what would break it', async () => {
    const template = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">\n<img src="a.png"><img src="{{basePath}}/b.png">`;
    const result = await buildProject({ ...app, 'src/index.html': template }, { locales: ['en'] });
    expect(places(result, result.projectDir)).toEqual([
      '2703 src/index.html:1:53',
      '2703 src/index.html:2:11',
    ]);
  });

  test('keeps its own bytes', async () => {
    const template = `<!DOCTYPE html>\r\n<!-- </head> $& -->\r\n<HTML class=a LANG='xx'>\r\n<head><META charset=utf-8><title>&eacute; </head></title></head>\r\n<body><p>unclosed<x-app  ></x-app><script>'</body>'</script>`;
    const result = await buildCleanly({ ...app, 'src/index.html': template }, { locales: ['ar'], csp: true });
    expect(contentsOf(result.buildDir)['index.html'].replace(ADDED, '')).toBe(
      template.replace('<HTML', '<HTML dir="rtl"').replace(`LANG='xx'`, 'lang="ar"'),
    );
    expect(await shownBy(result)).toBe('CSS1Compat');
  });

  test.each([
    '<!doctype html>',
    '<!doctype html><title>a</title><p>b',
    '<!doctype html><body>',
    '<!doctype html><html><head><script type="module">import "lwc";</script><meta charset="utf-8"></head></html>',
    '<!doctype html><html><head>{{ head }}</head><body>{{ body }}</body></html>',
  ])('may leave tags out: %s', async (template) => {
    const result = await buildCleanly(
      { ...app, 'page.html': template },
      { app: { defaultTemplate: 'page.html' }, csp: true },
    );
    const page = await openBuild(result);
    expect(await page.locator('output').textContent()).toBe('"CSS1Compat"');
    expect(await page.evaluate('[document.documentElement.lang, document.characterSet]')).toEqual([
      'en',
      'UTF-8',
    ]);
    expect(page.errors).toEqual([]);
  });
});

test('global styles bring along the files that they name', async () => {
  const result = await buildCleanly(
    {
      ...appShowing('1'),
      'css/main.css': `@import 'theme/base.css';\n/* url(not.png) */ html { background: url("img/a b.svg?v#x"), url(gone.png), image-set('lost.png' 1x); }`,
      'css/img/a b.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
      'node_modules/theme/package.json': {},
      'node_modules/theme/base.css': 'body { color: rgb(1, 1, 2); }',
    },
    { app: { styles: ['css/main.css'] }, server: { basePath: 'sub' } },
    [2701],
  );
  expect(places(result, result.projectDir)).toEqual(['2701 css/main.css:2:67', '2701 css/main.css:2:89']);
  const page = await openBuild(result);
  expect(await styleOf(page, 'body')).toBe('rgb(1, 1, 2)');
  const [, url] = /url\("(.*?)"/.exec(await styleOf(page, 'html', 'backgroundImage'));
  expect(await page.evaluate((address) => fetch(address).then((response) => response.text()), url)).toContain(
    '<svg',
  );
});

describe('the policy', () => {
  test("allows the template's own inline code, and what a service adds, by hash", async () => {
    const template = `<!doctype html><style>\r\nbody { color: rgb(3, 3, 3) }</style><body style="margin: 7px" onload="seen.push(&quot;handler&quot;)"><script>\r\nseen = ['script']</script>`;
    const services = [
      {
        finalize: ({ pages }) =>
          pages.forEach((page) => (page.html += `<script>seen.push('service')</script>`)),
      },
    ];
    const csp = {
      directives: {
        connectSrc: ["'self'", 'https://api.example'],
        'frame-ancestors': "'none'",
        'upgrade-insecure-requests': false,
      },
    };
    const result = await buildCleanly({ ...appShowing('1'), 'src/index.html': template }, { services, csp });
    const page = await openBuild(result);
    expect([
      await page.evaluate('seen'),
      await styleOf(page, 'body'),
      await styleOf(page, 'body', 'margin'),
    ]).toEqual([['script', 'service', 'handler'], 'rgb(3, 3, 3)', '7px']);
    expect(page.errors).toEqual([]);
    expect(result.manifest.pivots[0].csp).toContain(
      `connect-src 'self' https://api.example; frame-ancestors 'none'`,
    );
    expect(result.manifest.pivots[0].csp).not.toMatch(/unsafe-(?:inline|eval)/);
  });

  test.each([
    ['style attribute', `look = 'color: rgb(5, 5, 5)';`, '', {}],
    ['Synthetic shadow', '', '', { nativeShadow: false }],
    ['light DOM', `static renderMode = 'light';`, ' lwc:render-mode="light"', {}],
  ])('says what %s needs, and allows it for styles only', async (reason, body, attribute, appConfig) => {
    const files = {
      'src/modules/x/app/app.js': component(body),
      'src/modules/x/app/app.html': `<template${attribute}><p${body.includes('look') ? ' style={look}' : ''}>a</p></template>`,
      'src/modules/x/app/app.css': body.includes('look') ? '' : 'p { color: rgb(5, 5, 5); }',
    };
    const result = await buildCleanly(files, { csp: true, app: appConfig }, [2702]);
    expect(result.diagnostics).toMatchObject([{ level: 3, message: expect.stringContaining(reason) }]);
    expect(await styleOf(await openBuild(result), 'p')).toBe('rgb(5, 5, 5)');
    expect(result.manifest.pivots[0].csp).not.toMatch(/script-src[^;]*unsafe/);
    const strict = await buildProject(files, {
      csp: { directives: { 'style-src': ["'self'"] } },
      app: appConfig,
    });
    expect(strict.diagnostics).toMatchObject([{ code: 2702, level: 2 }]);
  });
});

describe('the output folder', () => {
  test('gets public files and what services add, and a changed script gets a new name', async () => {
    const services = [
      {
        finalize({ files }) {
          files.set('robots.txt', 'from a service');
          for (const [name, code] of files)
            if (name.includes('x-app')) files.set(name, `globalThis.banner = 'added';${code}`);
        },
      },
    ];
    const files = {
      ...appShowing('globalThis.banner'),
      'public/.well-known/a.txt': 'a',
      'public/a.txt~': '',
    };
    const [plain, changed] = [await buildCleanly(files), await buildCleanly(files, { services, csp: true })];
    expect(await shownBy(changed)).toBe('added');
    expect(changed.manifest.written.filter((name) => !plain.manifest.written.includes(name)).join()).toMatch(
      /^js\/x-app\.\w+\.js,robots.txt$/,
    );
    expect(plain.manifest.written.filter((name) => name.includes('a.txt'))).toEqual(['.well-known/a.txt']);
  });

  test('loses only what an earlier build wrote, and nothing when a build fails', async () => {
    const projectDir = project({
      ...app,
      'public/old/a.txt': '',
      'public/becomes': '',
      'dist/js/mine.txt': 'mine',
    });
    const { buildDir } = await build({ projectDir });
    fs.rmSync(path.join(projectDir, 'public'), { recursive: true });
    writeFiles(projectDir, { 'public/becomes/folder.txt': '' });
    expect((await build({ projectDir })).success).toBe(true);
    expect(fs.readdirSync(buildDir).toSorted()).toEqual([
      'becomes',
      'index.html',
      'js',
      'quayside-manifest.json',
    ]);
    const good = contentsOf(buildDir);
    expect(good['js/mine.txt']).toBe('mine');
    writeFiles(projectDir, { 'src/modules/x/app/app.js': '(' });
    expect((await build({ projectDir })).success).toBe(false);
    expect(contentsOf(buildDir)).toEqual(good);
  });

  test.each(['.', '..', 'src', 'src/modules/x', 'public/out'])('may not be %s', async (buildDir) => {
    expect(places(await buildProject({ ...app, 'public/a': '' }, { buildDir }))).toEqual(['2801']);
  });

  test.each(['../out.txt', '/out.txt', 'C:\\out.txt', 'index.html', 'INDEX.html', 'js'])(
    'takes no file at %s from a service',
    async (name) => {
      const result = await buildProject(app, {
        cache: false,
        services: [{ finalize: ({ files }) => void files.set(name, '') }],
      });
      expect(new Set(places(result))).toEqual(new Set(['2802']));
      expect(fs.readdirSync(result.projectDir)).toEqual(['src']);
    },
  );
});
